#include "tables/table-rows.h"

#include <glib/gi18n.h>
#include <math.h>

#include "core/number.h"
#include "tables/point-words.h"
#include "tables/table-cells.h"

#define ROOM_WORDS "room size dimensions dims raum raumgroße salle sala"

typedef struct {
    UrPositionTable *table;
    const char *separator;
    UrTableHeader header;
    double unit; /* m */
    /* What a row without a label is, by the file's name or the last heading. */
    bool has_kind;
    UrPointKind kind;
    bool has_rows;
    /* "m 1 4.0 5.0" is a point without a number, or one without a z. For each kind, the line of
     * the first such row, how many there are, and whether other rows have numbers. */
    size_t line, first_bare[2], bare[2];
    bool numbered[2], counts_up[2];
} Reader;

static bool is_number(const char *cell)
{
    double value, unit;
    return ur_table_number(cell, &value, &unit);
}

static size_t count_numbers(char *const *cells)
{
    size_t count = 0;
    for (; *cells; cells++)
        count += is_number(*cells);
    return count;
}

static bool names_room(const char *label)
{
    g_auto(GStrv) words = ur_split_words(label);
    UrPointKind kind;
    size_t index;
    return words[0] && ur_word_is_in(words[0], ROOM_WORDS) &&
           !(ur_words_kind(words, &kind, &index) && strlen(words[index]) > 1);
}

static bool set_room(Reader *reader, UrVector size, GError **error)
{
    if (MIN(size.x, MIN(size.y, size.z)) < UR_MIN_ROOM_M)
        return ur_fail(error, UR_ERROR_INVALID, _("each side of the room must be at least %s m."),
                       ur_number_exact(UR_MIN_ROOM_M).text);
    reader->table->room = size;
    return true;
}

/* `label` is all that the row says besides its coordinates. */
static bool add_labelled(Reader *reader, const char *label, UrVector position, GError **error)
{
    if (names_room(label))
        return set_room(reader, position, error);

    g_auto(GStrv) words = ur_split_words(label);
    UrPointKind kind = reader->kind;
    size_t kind_at = 0;
    bool says_kind = ur_words_kind(words, &kind, &kind_at);
    /* A lone L or R is a side, and under a heading any lone letter is a name. */
    if (says_kind && strlen(words[kind_at]) == 1 &&
        !(words[kind_at + 1] && ur_word_number(words[kind_at + 1]) >= 0) &&
        (reader->has_kind || strchr("lr", words[kind_at][0]))) {
        says_kind = false;
        kind = reader->kind;
    }
    if (!says_kind && !reader->has_kind)
        return ur_fail(error, UR_ERROR_INVALID,
                       _("the row does not say what it is. Begin it with “speaker”, “mic” or "
                         "“room”."));

    int number = -1;
    bool is_named = false;
    for (size_t i = 0; words[i]; i++) {
        const int value = ur_word_number(words[i]);
        if (value >= 0 && (number < 0 || (says_kind && i == kind_at + 1)))
            number = value;
        UrPointKind ignored;
        is_named |= value < 0 && !(says_kind && ur_word_kind(words[i], &ignored) &&
                                   (i == kind_at || words[i + 1]));
    }
    if (number >= 0) {
        reader->numbered[kind] = true;
    } else if (says_kind && !is_named && reader->header.count == 0) {
        if (reader->bare[kind]++ == 0)
            reader->first_bare[kind] = reader->line;
        reader->counts_up[kind] &= position.x == (double)reader->bare[kind];
    }
    return ur_table_add_point(reader->table, kind, &number, is_named ? label : NULL, position,
                              error);
}

static void extend_label(GString *label, const char *cell)
{
    if (*cell)
        g_string_append_printf(label, label->len > 0 ? " %s" : "%s", cell);
}

static bool fail_on_count(const Reader *reader, char *const *cells, size_t run, GError **error)
{
    if (run > 3 && *reader->separator == ',')
        return ur_fail(error, UR_ERROR_INVALID,
                       _("there are too many numbers. If commas are both decimal marks and "
                         "separators, separate the columns with semicolons instead."));
    if (run > 3)
        return ur_fail(error, UR_ERROR_INVALID,
                       _("there are too many numbers. Add a header that names the columns x, y "
                         "and z."));
    for (size_t i = 1; cells[0] && cells[i]; i++)
        if (*cells[i] && !is_number(cells[i]) &&
            (is_number(cells[i - 1]) || i > 1 || names_room(cells[0])))
            return ur_fail(error, UR_ERROR_INVALID, _("“%s” is not a number."), cells[i]);
    return ur_fail(error, UR_ERROR_INVALID, _("a coordinate is missing; give x, y and z."));
}

/* Without columns to go by, the coordinates end the first run of three or four numbers. */
static bool read_free_row(Reader *reader, char *const *cells, GError **error)
{
    size_t end = 0, run = 0;
    for (; cells[end] && (run < 3 || is_number(cells[end])); end++)
        run = is_number(cells[end]) ? run + 1 : 0;

    g_autoptr(GString) label = g_string_new(NULL);
    for (size_t i = 0; run >= 3 && i < end - run; i++)
        extend_label(label, cells[i]);
    const bool may_be_numbered = !names_room(label->str) && run == 4 &&
                                 ur_word_number(cells[end - run]) >= 0 &&
                                 (label->len == 0 || !g_ascii_isdigit(label->str[label->len - 1]));
    if (run != 3 && !may_be_numbered)
        return fail_on_count(reader, cells, run, error);
    if (may_be_numbered)
        extend_label(label, cells[end - run]);
    for (size_t i = end; cells[i]; i++)
        extend_label(label, cells[i]);

    /* A header that does not fit the row still gives the axes' order and units. */
    const int *named = reader->header.plain.columns;
    UrCoordinateColumns coordinates = reader->header.plain;
    for (int axis = 0; axis < 3; axis++) {
        const int rank = named[0] == named[1] ? axis
                                              : (named[axis] > named[(axis + 1) % 3]) +
                                                    (named[axis] > named[(axis + 2) % 3]);
        coordinates.columns[axis] = (int)end - 3 + rank;
    }
    UrVector position;
    return ur_table_read_position(cells, &coordinates, reader->unit, &position, error) &&
           add_labelled(reader, label->str, position, error);
}

static bool read_headed_row(Reader *reader, char *const *cells, GError **error)
{
    const UrTableHeader *header = &reader->header;
    const char *unit_cell = ur_table_cell(cells, header->unit);
    const double unit = *unit_cell ? ur_length_unit(unit_cell) : reader->unit;
    if (unit == 0)
        return ur_fail(error, UR_ERROR_INVALID, _("the unit “%s” should be m, cm, mm, ft or in."),
                       unit_cell);
    if (header->plain.columns[0] == UR_NO_COLUMN)
        return ur_table_read_pair_row(reader->table, header, cells, unit, error);

    g_autoptr(GString) label = g_string_new(NULL);
    const int *columns = header->plain.columns;
    for (int i = 0; cells[i]; i++)
        if ((i < 64 && header->labels >> i & 1) || i == header->number[reader->kind] ||
            (i < MIN(columns[0], MIN(columns[1], columns[2])) && i != header->file &&
             i != header->unit && !is_number(cells[i])))
            extend_label(label, cells[i]);
    UrVector position;
    return ur_table_read_position(cells, &header->plain, unit, &position, error) &&
           add_labelled(reader, label->str, position, error);
}

static bool read_row(Reader *reader, const char *line, char *const *cells, GError **error)
{
    const UrTableHeader *header = &reader->header;
    const bool by_blanks = strchr(" \t", *reader->separator);
    const size_t count = g_strv_length((char **)cells);
    const bool is_of_pairs = header->count > 0 && header->plain.columns[0] == UR_NO_COLUMN;

    /* Tabs may only line things up, and be mixed with spaces. */
    g_auto(GStrv) loose = ur_table_cells(line, " ");
    if (header->count == 0 || (is_of_pairs && names_room(cells[0]) && count <= 4))
        return read_free_row(reader, by_blanks ? loose : cells, error);
    if (count == header->count || (count < header->count && *reader->separator != ' '))
        return read_headed_row(reader, cells, error);
    if (by_blanks && !is_of_pairs)
        return read_free_row(reader, loose, error);
    if (count > header->count && *reader->separator == ',')
        return fail_on_count(reader, cells, G_MAXSIZE, error);
    return ur_fail(error, UR_ERROR_INVALID, _("the row has %zu cells, but the header has %zu."),
                   count, header->count);
}

static void take_kind(Reader *reader, const char *text)
{
    g_auto(GStrv) words = ur_split_words(text);
    bool named[2] = {false, false};
    UrPointKind kind;
    for (char **word = words; *word; word++)
        if (strlen(*word) > 1 && ur_word_kind(*word, &kind))
            named[kind] = true;
    if (named[UR_SPEAKER] || named[UR_MICROPHONE]) {
        reader->has_kind = named[UR_SPEAKER] != named[UR_MICROPHONE];
        reader->kind = kind;
    }
}

/* A title or a comment may say "in cm" or "units: mm", or head a list of microphones. */
static void read_remark(Reader *reader, const char *line)
{
    g_auto(GStrv) words = ur_split_words(line);
    for (size_t i = 1; words[0] && words[i]; i++) {
        g_autofree char *round = g_strdup_printf("(%s)", words[i]);
        g_autofree char *square = g_strdup_printf("[%s]", words[i]);
        if (ur_length_unit(words[i]) > 0 && !g_str_equal(words[i], "in") &&
            (ur_word_is_in(words[i - 1], "in unit units einheit") || strstr(line, round) ||
             strstr(line, square)))
            reader->unit = ur_length_unit(words[i]);
    }
    take_kind(reader, line);
}

static bool take_header(Reader *reader, char *const *cells)
{
    const UrTableHeader header = ur_table_header(cells);
    if (header.count == 0)
        return false;
    reader->header = header;
    for (UrPointKind kind = UR_SPEAKER; kind <= UR_MICROPHONE; kind++)
        if (header.number[kind] != UR_NO_COLUMN && header.number[!kind] == UR_NO_COLUMN) {
            reader->has_kind = true;
            reader->kind = kind;
        }
    return true;
}

/* A row under the header may hold the columns' units. */
static bool take_units(UrTableHeader *header, char *const *cells)
{
    UrCoordinateColumns *const all[] = {&header->plain, &header->of_kind[UR_SPEAKER],
                                        &header->of_kind[UR_MICROPHONE]};
    bool found = false;
    for (size_t i = 0; i < 3 * G_N_ELEMENTS(all) && header->count > 0; i++) {
        g_auto(GStrv) words = ur_split_words(ur_table_cell(cells, all[i / 3]->columns[i % 3]));
        if (words[0] && ur_length_unit(words[0]) > 0) {
            all[i / 3]->units[i % 3] = ur_length_unit(words[0]);
            found = true;
        }
    }
    return found;
}

/* "room 7.3 n/a 2.7" is a faulty row, but "Room 12 in 2024" is a title. */
static bool seems_room_size(const Reader *reader, char *const *cells)
{
    if (!names_room(cells[0]))
        return false;
    if (*reader->separator != ' ' && !strchr(cells[0], ' '))
        return true;
    double value, unit;
    for (char *const *cell = cells; *cell; cell++)
        if (ur_table_number(*cell, &value, &unit) && value != floor(value))
            return true;
    return false;
}

/* Ahead of the first row, a line with a number or two is a title, unless it begins like a row. */
static bool is_remark(const Reader *reader, char *const *cells)
{
    const size_t numbers = count_numbers(cells);
    if (reader->header.count > 0)
        return numbers == 0 && g_strv_length((char **)cells) < MIN(reader->header.count, 3);
    if (numbers == 0 || numbers >= 3)
        return numbers == 0;
    g_auto(GStrv) words = ur_split_words(cells[0]);
    UrPointKind kind;
    const bool begins_like_row =
        (words[0] && ur_word_kind(words[0], &kind)) || seems_room_size(reader, cells);
    return !reader->has_rows && !(numbers == 2 && begins_like_row);
}

static bool read_room_factors(Reader *reader, char *const *factors, GError **error)
{
    const UrCoordinateColumns in_order = {{0, 1, 2}};
    UrVector size;
    return ur_table_read_position(factors, &in_order, reader->unit, &size, error) &&
           set_room(reader, size, error);
}

static bool read_line(Reader *reader, const char *line, GError **error)
{
    if (!line[strspn(line, " \t-=_|+:,;")])
        return true;
    g_auto(GStrv) factors = names_room(line) ? ur_table_factors(line) : NULL;
    if (factors)
        return read_room_factors(reader, factors, error);
    g_auto(GStrv) cells = ur_table_cells(line, reader->separator);
    g_auto(GStrv) loose = ur_table_cells(line, " ");
    if (count_numbers(cells) == 0 &&
        (take_header(reader, cells) || take_units(&reader->header, cells)))
        return true;
    /* A row with other separators than the rest is still a row. */
    const bool is_stray = g_strv_length(cells) == 1 && count_numbers(loose) >= 3;
    if (!is_stray &&
        (is_remark(reader, cells) || (*reader->separator == ' ' && count_numbers(cells) == 0))) {
        read_remark(reader, line);
        return true;
    }
    reader->has_rows = true;
    return is_stray ? read_free_row(reader, loose, error) : read_row(reader, line, cells, error);
}

bool ur_table_read_rows(UrPositionTable *table, char *const *lines, const char *name, size_t *line,
                        GError **error)
{
    Reader reader = {table, ur_table_separator(lines), .unit = 1, .counts_up = {true, true}};
    take_kind(&reader, name);
    for (size_t i = 0; lines[i]; i++) {
        *line = reader.line = i + 1;
        if (!read_line(&reader, lines[i], error))
            return false;
    }
    for (UrPointKind kind = UR_SPEAKER; kind <= UR_MICROPHONE; kind++)
        if (reader.bare[kind] > 0 &&
            (reader.numbered[kind] || (reader.bare[kind] > 1 && reader.counts_up[kind]))) {
            *line = reader.first_bare[kind];
            return ur_fail(error, UR_ERROR_INVALID,
                           _("either the point’s number or a coordinate is missing; give the "
                             "number, then x, y and z."));
        }
    return true;
}
