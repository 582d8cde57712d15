#include "tables/table-units.h"

#include <glib/gi18n.h>
#include <math.h>

#include "tables/lengths.h"
#include "tables/point-labels.h"
#include "tables/table-cells.h"

/* Thresholds for inferring a unit. In feet, a room's sides are at least LOW_ROOM_FT, and the
 * highest point is usually above LOW_POINT_FT. In metres, a height above HIGH_M is unlikely, and
 * one above TOO_HIGH_M is refused. */
#define LOW_ROOM_FT 6.0
#define LOW_POINT_FT 2.5
#define HIGH_M 20.0
#define TOO_HIGH_M 100.0
/* The plausible range of a table's largest coordinate. */
#define NEAR_M 0.2
#define FAR_M 60.0

enum { Z = 2, MAX_VALUES = 6 };

typedef struct {
    const char *cell;
    double size;
    double own_unit, heading_unit;
    bool is_height;
} Value;

static size_t values_of(const UrTableRow *row, Value *values)
{
    const bool is_pair = ur_header_is_of_pairs(&row->header);
    size_t count = 0;
    for (int i = 0; i < (is_pair ? MAX_VALUES : 3); i++) {
        const UrCoordinateColumns *set = is_pair ? &row->header.of_kind[i / 3] : &row->header.plain;
        Value value = {ur_table_cell(row->cells, set->columns[i % 3]),
                       .heading_unit = set->units[i % 3], .is_height = i % 3 == Z};
        if (ur_table_number(value.cell, &value.size, &value.own_unit)) {
            value.size = fabs(value.size);
            values[count++] = value;
        }
    }
    return count;
}

static double unit_of(const Value *value)
{
    return value->own_unit > 0 ? value->own_unit : value->heading_unit;
}

/* The units in a range of rows. A value is bare if its cell, row and column give no unit. */
typedef struct {
    const char *bare; /* the first, or NULL */
    size_t bare_line;
    double bare_height, bare_room_side; /* the greatest, and the least; 0 if there is none */
    bool has_mixed_row;
    double other_unit; /* the largest besides metres that any value has, or 0 */
} UnitSummary;

static UnitSummary summarise(const UrTableRows *rows, size_t first, size_t end)
{
    UnitSummary found = {0};
    for (size_t i = first; i < end; i++) {
        const UrTableRow *row = ur_table_row(rows, i);
        const bool is_room = ur_point_label(row->label, row->has_kind).form == UR_LABEL_ROOM;
        Value values[MAX_VALUES];
        bool has_bare = false, has_unit = false;
        for (size_t v = 0, count = values_of(row, values); v < count; v++) {
            const double size = values[v].size;
            const double unit = unit_of(&values[v]) > 0 ? unit_of(&values[v]) : row->unit;
            has_unit |= unit > 0;
            if (unit != 1)
                found.other_unit = MAX(found.other_unit, unit);
            if (unit > 0 || size == 0)
                continue;
            has_bare = true;
            if (!found.bare) {
                found.bare = values[v].cell;
                found.bare_line = row->line;
            }
            if (values[v].is_height)
                found.bare_height = MAX(found.bare_height, size);
            if (is_room && (found.bare_room_side == 0 || size < found.bare_room_side))
                found.bare_room_side = size;
        }
        found.has_mixed_row |= has_bare && has_unit;
    }
    return found;
}

static void apply(UrTableRows *rows, size_t first, size_t end, double unit)
{
    for (size_t i = first; i < end; i++)
        if (ur_table_row(rows, i)->unit == 0)
            ur_table_row(rows, i)->unit = unit;
}

/* The unit that only z has, as in "400 509 140 cm", or 0. `reach` gets the larger of x and y. */
static double closing_unit(const UrTableRow *row, bool counts_heading, double *reach)
{
    Value values[MAX_VALUES];
    if (row->unit > 0 || values_of(row, values) != 3 || unit_of(&values[0]) > 0 ||
        unit_of(&values[1]) > 0)
        return 0;
    *reach = MAX(values[0].size, values[1].size);
    return counts_heading ? unit_of(&values[Z]) : values[Z].own_unit;
}

/* Applies such a unit to all three coordinates, unless x and y would then be implausible. */
static void spread_closing_units(UrTableRows *rows)
{
    const bool counts_heading = rows->unit_notes->len == 0;
    double farthest = 0, reach = 0;
    for (size_t i = 0; i < rows->rows->len; i++) {
        const double unit = closing_unit(ur_table_row(rows, i), counts_heading, &reach);
        if (unit != 1)
            farthest = MAX(farthest, reach * unit);
    }
    for (size_t i = 0; i < rows->rows->len; i++) {
        const double unit = closing_unit(ur_table_row(rows, i), counts_heading, &reach);
        if (unit > 0 && (unit == 1 ? reach <= FAR_M : farthest >= NEAR_M))
            ur_table_row(rows, i)->unit = unit;
    }
}

static bool fail_on_note(const UrUnitNote *note, size_t *line, GError **error)
{
    *line = note->line;
    return ur_fail(error, UR_ERROR_INVALID,
                   _("“%s” leaves open which values are in which unit. Name the unit in each "
                     "heading, as in “x (ft)”, or after each value."),
                   note->text);
}

static bool fail_on_conflict(const UrUnitNote *note, size_t other, size_t *line, GError **error)
{
    *line = note->line;
    return ur_fail(error, UR_ERROR_INVALID,
                   _("“%s” contradicts the unit that holds for line %zu. Remove the wrong one."),
                   note->text, other);
}

/* The first line of rows whose headings all name another unit than the note does, or 0. */
static size_t contradicted_line(const UrTableRows *rows, size_t first, size_t end, double unit)
{
    size_t line = 0;
    for (size_t i = first; i < end; i++) {
        Value values[MAX_VALUES];
        for (size_t v = 0, count = values_of(ur_table_row(rows, i), values); v < count; v++) {
            if (values[v].heading_unit == unit || unit_of(&values[v]) == 0)
                return 0;
            if (values[v].heading_unit > 0 && line == 0)
                line = ur_table_row(rows, i)->line;
        }
    }
    return line;
}

static bool apply_note(UrTableRows *rows, size_t first, size_t end, const UrUnitNote *note,
                       size_t *line, GError **error)
{
    const size_t other = note->is_general && !note->has_subject && !note->is_unclear
                             ? contradicted_line(rows, first, end, note->unit)
                             : 0;
    if (other > 0)
        return fail_on_conflict(note, other, line, error);
    if (note->is_unclear && summarise(rows, first, end).bare)
        return fail_on_note(note, line, error);
    apply(rows, first, end, note->unit);
    return true;
}

/* A note holds for the rows below it, up to the next. */
static bool apply_downwards(UrTableRows *rows, size_t *line, GError **error)
{
    const GArray *notes = rows->unit_notes;
    for (guint i = 0; i < notes->len; i++) {
        const UrUnitNote *note = &g_array_index(notes, UrUnitNote, i), *next = note + 1;
        const bool has_next = i + 1 < notes->len;
        const size_t end = has_next ? next->rows_before : rows->rows->len;
        /* Different units conflict if no row lies between the notes, or the second ends the
         * table. */
        if (has_next && next->unit != note->unit && (next->is_general || next->is_plain) &&
            !next->has_subject &&
            (end == rows->rows->len || (end == note->rows_before && note->is_general)))
            return fail_on_conflict(next, note->line, line, error);
        /* A note beside a row is ambiguous unless it says "all". */
        if (note->is_aside && !note->says_all && note->rows_before > 0 && note->unit != 1 &&
            summarise(rows, 0, end).bare)
            return fail_on_note(note, line, error);
        if (!apply_note(rows, note->rows_before, end, note, line, error))
            return false;
    }
    return true;
}

/* The rows above the first note take its unit, or one that other rows have, or else metres. */
static bool settle_rest(UrTableRows *rows, size_t *line, GError **error)
{
    const size_t count = rows->rows->len;
    const UrUnitNote *note =
        rows->unit_notes->len > 0 ? (UrUnitNote *)rows->unit_notes->data : NULL;
    const UnitSummary found = summarise(rows, 0, count);
    const double unit = note ? note->unit : found.other_unit;
    const bool is_below = note && note->rows_before == count;
    if (is_below && note->has_subject && unit != 1 && found.bare)
        return fail_on_note(note, line, error);
    if (is_below &&
        (note->is_unclear || (note->is_plain && (note->is_general || unit >= UR_FOOT_M))))
        return apply_note(rows, 0, count, note, line, error);

    const bool may_be_feet = unit >= UR_FOOT_M && unit != 1 && found.bare &&
                             (found.bare_room_side > 0 ? found.bare_room_side >= LOW_ROOM_FT
                                                       : note || found.has_mixed_row ||
                                                             found.bare_height >= LOW_POINT_FT);
    if (may_be_feet && !(note && note->says_all)) {
        *line = found.bare_line;
        return ur_fail(error, UR_ERROR_INVALID,
                       _("“%s” has no unit, and other values are not in metres. Write its unit "
                         "after it, or “All values in feet” above the table."),
                       found.bare);
    }
    if (may_be_feet || (unit > 0 && unit < UR_FOOT_M && found.bare_height >= HIGH_M)) {
        apply(rows, 0, count, unit);
    } else if (found.bare_height >= TOO_HIGH_M) {
        *line = found.bare_line;
        return ur_fail(error, UR_ERROR_INVALID,
                       _("“%s” is too far for metres. Name the unit, as in a heading “x (mm)”."),
                       found.bare);
    }
    return true;
}

bool ur_table_settle_units(UrTableRows *rows, size_t *line, GError **error)
{
    spread_closing_units(rows);
    if (!apply_downwards(rows, line, error) || !settle_rest(rows, line, error))
        return false;
    apply(rows, 0, rows->rows->len, 1);
    return true;
}
