#include "tables/table-points.h"

#include <glib/gi18n.h>

#include "core/number.h"
#include "tables/pair-rows.h"
#include "tables/point-labels.h"
#include "tables/point-words.h"
#include "tables/table-values.h"

typedef struct {
    const UrTableRow *row;
    UrPointLabel label;
    char *name;
    bool is_bare; /* "mic" with no number, name or header */
} Entry;

static void clear_entry(void *entry)
{
    g_free(((Entry *)entry)->name);
}

/* The first of a label's cells that is only a number such as "3" or "3.", or -1. */
static int number_cell(char *const *cells, int *number)
{
    for (int i = 0; cells[i]; i++) {
        g_auto(GStrv) words = ur_split_words(cells[i]);
        if (words[0] && !words[1] && ur_word_number(words[0]) >= 0) {
            *number = ur_word_number(words[0]);
            return i;
        }
    }
    return *number = -1;
}

/* Whether the labels hold a row counter. One that also counts the room's row does not number the
 * points. */
static bool find_counter(const UrTableRows *rows, bool *counts_room)
{
    int last = -1;
    *counts_room = false;
    for (size_t i = 0; i < rows->rows->len; i++) {
        const UrTableRow *row = ur_table_row(rows, i);
        int number;
        number_cell(row->label, &number);
        const bool is_room = ur_point_label(row->label, row->has_kind).form == UR_LABEL_ROOM;
        if (is_room && number < 0)
            continue;
        if (number < 0 || (last < 0 ? number > 1 : number != last + 1))
            return *counts_room = false;
        *counts_room |= is_room;
        last = number;
    }
    return true;
}

/* Notes join the name. They say what the row is only where the label does not. */
static void add_notes(Entry *entry)
{
    const UrTableRow *row = entry->row;
    char *const cells[] = {row->notes, NULL};
    const UrPointLabel noted = ur_point_label(cells, row->has_kind);
    const bool is_label =
        entry->label.form == UR_LABEL_PLAIN && (!row->has_kind || !noted.is_named || !*entry->name);
    if (is_label) {
        const UrPointLabel own = entry->label;
        entry->label = noted;
        entry->label.is_named |= own.is_named;
        if (own.number >= 0 && (noted.number < 0 || noted.form == UR_LABEL_PLAIN))
            entry->label.number = own.number;
    }
    if (is_label || entry->label.form != UR_LABEL_CHANNEL) {
        g_autofree char *name = entry->name;
        entry->name = g_strstrip(g_strjoin(" ", name, row->notes, NULL));
        entry->label.is_named |= noted.is_named;
    }
}

static Entry read_entry(const UrTableRow *row, bool has_counter, bool counts_room)
{
    int number;
    const int counter = has_counter ? number_cell(row->label, &number) : -1;
    const bool drops_counter =
        counts_room || (counter == 0 && number_cell(row->label + 1, &number) >= 0);
    g_autofree char **kept = g_new0(char *, g_strv_length(row->label) + 1);
    for (int i = 0, count = 0; row->label[i]; i++)
        if (i != counter || !drops_counter)
            kept[count++] = row->label[i];
    char **cells = kept;
    Entry entry = {row, ur_point_label(cells, row->has_kind)};
    /* "2, FL" is named FL. */
    if (entry.label.form == UR_LABEL_CHANNEL && !row->has_kind && cells[1] &&
        ur_word_number(cells[0]) >= 0)
        cells++;
    entry.name = g_strjoinv(" ", cells);
    if (*row->notes)
        add_notes(&entry);
    entry.is_bare = entry.label.form == UR_LABEL_KIND && entry.label.number < 0 &&
                    !entry.label.is_named && !row->has_header;
    return entry;
}

static bool is_side(const Entry *entry)
{
    g_autofree char *lower = g_ascii_strdown(entry->name, -1);
    return ur_word_is_in(lower, "l r left right links rechts");
}

/* Decides the kind of each label that does not state one. Those that are loudspeakers only by their
 * channel's name stay UR_LABEL_CHANNEL. */
static bool settle_kinds(Entry *entries, size_t count, size_t *line, GError **error)
{
    bool is_stated[2] = {false, false}, is_suggested[2] = {false, false},
         is_headed[2] = {false, false};
    for (size_t i = 0; i < count; i++) {
        const UrPointLabel *label = &entries[i].label;
        is_stated[label->kind] |= label->form == UR_LABEL_KIND;
        is_suggested[label->kind] |=
            label->form == UR_LABEL_CHANNEL || label->form == UR_LABEL_PLACE;
        is_headed[entries[i].row->kind] |= entries[i].row->has_kind;
    }
    for (size_t i = 0; i < count; i++) {
        UrPointLabel *label = &entries[i].label;
        const UrTableRow *row = entries[i].row;
        if (label->form == UR_LABEL_ROOM || label->form == UR_LABEL_KIND)
            continue;
        const UrPointKind own = label->kind;
        /* A title that names one kind may head rows of both kinds. */
        const bool is_under_title = label->form != UR_LABEL_PLAIN && own != row->kind &&
                                    !row->is_kind_firm && !is_stated[own] && !is_headed[own] &&
                                    (is_stated[!own] || is_suggested[!own]);
        /* If the table has loudspeakers but no microphone, "left" may be an ear. */
        const bool is_open = label->form == UR_LABEL_PLAIN ||
                             (is_side(&entries[i]) && is_stated[UR_SPEAKER] &&
                              !is_stated[UR_MICROPHONE] && !is_suggested[UR_MICROPHONE]);
        if (row->has_kind && !is_under_title) {
            label->form = UR_LABEL_KIND;
            label->kind = row->kind;
        } else if (is_open) {
            *line = row->line;
            return ur_fail(error, UR_ERROR_INVALID,
                           _("the row does not say what it is. Begin it with “speaker”, “mic” or "
                             "“room”."));
        }
    }
    return true;
}

static bool is_taken(const Entry *entries, size_t count, UrPointKind kind, int number)
{
    for (size_t i = 0; i < count; i++)
        if (entries[i].label.number == number && entries[i].label.kind == kind)
            return true;
    return false;
}

/* Channels take the free numbers in a WAV file's order, whatever the order of their rows. */
static bool number_channels(Entry *entries, size_t count)
{
    /* "Sub 2" counts subwoofers, not loudspeakers. */
    for (size_t i = 0; i < count; i++)
        if (entries[i].label.form == UR_LABEL_CHANNEL &&
            entries[i].label.channel == UR_LOW_FREQUENCY && strpbrk(entries[i].name, "0123456789"))
            entries[i].label.number = -1;
    g_autoptr(GHashTable) numbers = g_hash_table_new(g_str_hash, g_str_equal);
    int next = 1;
    for (UrChannelRole channel = UR_FRONT_LEFT; channel <= UR_TOP_BACK_RIGHT; channel++)
        for (size_t i = 0; i < count; i++) {
            UrPointLabel *label = &entries[i].label;
            if (label->form != UR_LABEL_CHANNEL || label->channel != channel || label->number >= 0)
                continue;
            while (is_taken(entries, count, UR_SPEAKER, next))
                next++;
            if (!g_hash_table_contains(numbers, entries[i].name))
                g_hash_table_insert(numbers, entries[i].name, GINT_TO_POINTER(next));
            label->number = GPOINTER_TO_INT(g_hash_table_lookup(numbers, entries[i].name));
        }
    return g_hash_table_size(numbers) > 0;
}

/* "m 1 4.0 5.0" is a point without a number, or one without a z. */
static bool check_bare(const Entry *entries, size_t count, UrPointKind kind, size_t *line,
                       GError **error)
{
    size_t bare = 0;
    bool is_numbered = false, counts_up = true;
    for (const Entry *entry = entries; entry < entries + count; entry++) {
        if (entry->label.form != UR_LABEL_KIND || entry->label.kind != kind)
            continue;
        is_numbered |= entry->label.number >= 0;
        if (entry->is_bare && bare++ == 0)
            *line = entry->row->line;
        if (entry->is_bare)
            counts_up &= g_ascii_strtod(entry->row->cells[entry->row->header.plain.columns[0]],
                                        NULL) == (double)bare;
    }
    return bare == 0 || !(is_numbered || (bare > 1 && counts_up)) ||
           ur_fail(error, UR_ERROR_INVALID,
                   _("either the point’s number or a coordinate is missing; give the "
                     "number, then x, y and z."));
}

static bool set_room(UrPositionTable *table, UrVector size, GError **error)
{
    if (MIN(size.x, MIN(size.y, size.z)) < UR_MIN_ROOM_M)
        return ur_fail(error, UR_ERROR_INVALID, _("each side of the room must be at least %s m."),
                       ur_number_exact(UR_MIN_ROOM_M).text);
    if (table->room.x > 0 && ur_distance(table->room, size) > 0.02)
        return ur_fail(error, UR_ERROR_INVALID,
                       _("the room already has another size. Remove the wrong row."));
    table->room = size;
    return true;
}

/* The first number above the highest so far that no other row uses. */
static int free_number(const UrPositionTable *table, const Entry *entries, size_t count,
                       UrPointKind kind)
{
    int number = 1;
    for (guint i = 0; i < table->points[kind]->len; i++)
        number = MAX(number, g_array_index(table->points[kind], UrTablePoint, i).number + 1);
    while (is_taken(entries, count, kind, number))
        number++;
    return number;
}

static bool add_entry(UrPositionTable *table, const Entry *entries, size_t count, size_t index,
                      GError **error)
{
    const Entry *entry = &entries[index];
    const UrTableRow *row = entry->row;
    UrVector position;
    if (!ur_table_read_position(row->cells, &row->header.plain, row->unit, &position, error))
        return false;
    if (entry->label.form == UR_LABEL_ROOM)
        return set_room(table, position, error);
    const UrPointKind kind = entry->label.kind;
    int number =
        entry->label.number >= 0 ? entry->label.number : free_number(table, entries, count, kind);
    return ur_table_add_point(table, kind, &number, entry->label.is_named ? entry->name : NULL,
                              position, error);
}

static int compare_numbers(const void *a, const void *b)
{
    return ((const UrTablePoint *)a)->number - ((const UrTablePoint *)b)->number;
}

bool ur_table_add_rows(UrPositionTable *table, const UrTableRows *rows, size_t *line,
                       GError **error)
{
    g_autoptr(GArray) array = g_array_new(FALSE, FALSE, sizeof(Entry));
    g_array_set_clear_func(array, clear_entry);
    bool counts_room;
    const bool has_counter = find_counter(rows, &counts_room);
    for (size_t i = 0; i < rows->rows->len; i++)
        if (!ur_header_is_of_pairs(&ur_table_row(rows, i)->header)) {
            const Entry entry = read_entry(ur_table_row(rows, i), has_counter, counts_room);
            g_array_append_val(array, entry);
        }
    Entry *entries = (Entry *)array->data;
    if (!settle_kinds(entries, array->len, line, error))
        return false;
    const bool has_channels = number_channels(entries, array->len);

    for (size_t i = 0, next = 0; i < rows->rows->len; i++) {
        const UrTableRow *row = ur_table_row(rows, i);
        *line = row->line;
        if (ur_header_is_of_pairs(&row->header)
                ? !ur_table_read_pair_row(table, &row->header, row->cells, row->unit, error)
                : !add_entry(table, entries, array->len, next++, error))
            return false;
    }
    if (has_channels)
        g_array_sort(table->points[UR_SPEAKER], compare_numbers);
    return array->len == 0 || (check_bare(entries, array->len, UR_SPEAKER, line, error) &&
                               check_bare(entries, array->len, UR_MICROPHONE, line, error));
}
