#include "tables/curve-columns.h"

#include "core/number.h"
#include "tables/point-words.h"
#include "tables/table-cells.h"

enum { SAMPLED_LINES = 400, HEADER_LINES = 4 };

typedef struct {
    const char *words;
    UrCurveQuantity quantity;
    double factor;
} Unit;

static const Unit *find_unit(const char *word)
{
    static const Unit units[] = {
        {"hz hertz", UR_CURVE_HZ, 1},
        {"khz k", UR_CURVE_HZ, 1000},
        {"db dbr dbfs dbspl dbv", UR_CURVE_DB, 1},
        {"° deg degree degrees grad", UR_CURVE_PHASE, 1},
        {"rad radians", UR_CURVE_PHASE, 180 / G_PI},
    };
    g_autofree char *lower = g_ascii_strdown(word, -1);
    for (size_t i = 0; i < G_N_ELEMENTS(units) && *lower && !strchr(lower, ' '); i++)
        if (ur_word_is_in(lower, units[i].words))
            return &units[i];
    return NULL;
}

/* Spreadsheets in some languages write "12 500". */
static void join_thousands(char *number)
{
    char *space = strchr(number, ' ');
    if (space && space > number && g_ascii_isdigit(space[-1]) &&
        strspn(space + 1, "0123456789") == 3)
        memmove(space, space + 1, strlen(space));
}

/* `unit` gets NULL if the cell names none. */
static bool parse_cell(const char *cell, double *value, const Unit **unit)
{
    size_t end = strlen(cell);
    while (end > 0 && (g_ascii_isalpha(cell[end - 1]) || strchr("°", cell[end - 1])))
        end--;
    *unit = find_unit(cell + end);
    g_autofree char *number = g_strndup(cell, end);
    join_thousands(number);
    return (*unit || !cell[end]) && ur_number_parse(number, value);
}

bool ur_curve_value(const UrCurveColumns *columns, char *const *cells, UrCurveQuantity quantity,
                    double *value)
{
    const Unit *unit = NULL;
    if (!parse_cell(ur_table_cell(cells, columns->columns[quantity]), value, &unit))
        return false;
    *value *= unit ? unit->factor : columns->units[quantity];
    return isfinite(*value) && (!unit || unit->quantity == quantity);
}

char **ur_curve_cells(const char *line, const char *separator)
{
    line += strspn(line, " ");
    const bool is_comment = *line == '*' || *line == '!' || (*line == ';' && *separator != ';');
    char **cells = ur_table_cells(is_comment ? "" : line, separator);
    if (*separator != ' ')
        return cells;

    /* Between blanks, the unit in "Level (dB)" or "20 Hz" would pass for a cell of its own. */
    size_t kept = 0;
    bool takes_unit = false;
    for (size_t i = 0; cells[i]; i++) {
        const bool is_unit = find_unit(cells[i]) != NULL;
        if (is_unit && takes_unit) {
            g_autofree char *last = cells[kept - 1];
            g_autofree char *unit = cells[i];
            cells[kept - 1] = g_strconcat(last, " ", unit, NULL);
        } else {
            cells[kept++] = cells[i];
        }
        takes_unit = !is_unit;
    }
    cells[kept] = NULL;
    return cells;
}

/* A row starts with two numbers, perhaps after a label. */
static bool is_row(const char *line, const char *separator)
{
    g_auto(GStrv) cells = ur_curve_cells(line, separator);
    bool is_number[3] = {false};
    for (size_t i = 0; i < G_N_ELEMENTS(is_number) && cells[i]; i++) {
        double value;
        const Unit *unit;
        is_number[i] = parse_cell(cells[i], &value, &unit);
    }
    return is_number[1] && (is_number[0] || (*separator != ' ' && is_number[2]));
}

static const char *find_separator(char *const *lines)
{
    /* Earlier ones win a tie. ", " comes before "," so that decimal commas survive. */
    static const char *const separators[] = {";", "|", "\t", ", ", ",", " "};
    size_t rows[G_N_ELEMENTS(separators)] = {0}, best = 0;
    for (size_t i = 0; i < G_N_ELEMENTS(separators); i++) {
        for (size_t line = 0; line < SAMPLED_LINES && lines[line]; line++)
            rows[i] += is_row(lines[line], separators[i]);
        if (rows[i] > rows[best])
            best = i;
    }
    return rows[best] > 0 ? separators[best] : " ";
}

/* How surely a heading names `quantity`, from 0 for not at all. */
static int read_heading(const char *cell, UrCurveQuantity quantity, double *factor)
{
    static const char *const names[UR_CURVE_QUANTITIES] = {
        "f freq frequency frequencies frequenz",
        "raw spl level gain mag magnitude amp ampl amplitude response offset pegel betrag",
        "phase",
    };
    g_auto(GStrv) words = ur_split_words(cell);
    int rank = 0;
    *factor = 1;
    for (char **word = words; *word; word++) {
        const Unit *unit = find_unit(*word);
        const bool is_its_unit = unit && unit->quantity == quantity;
        if (is_its_unit)
            *factor = unit->factor;
        if (is_its_unit || ur_word_is_in(*word, names[quantity]))
            rank = MAX(rank, 1);
        /* Equalisers export the target beside the measurement that it is for. */
        if (quantity == UR_CURVE_DB && ur_word_is_in(*word, "target ziel zielkurve"))
            rank = 2;
    }
    return rank;
}

static int find_column(char *const *cells, UrCurveQuantity quantity, UrCurveColumns *found)
{
    int best = UR_NO_COLUMN, best_rank = 0;
    for (int column = 0; cells[column]; column++) {
        double factor = 1;
        const int rank = read_heading(cells[column], quantity, &factor);
        const bool is_taken =
            column == found->columns[UR_CURVE_HZ] || column == found->columns[UR_CURVE_PHASE];
        if (rank > best_rank && !is_taken) {
            best = column;
            best_rank = rank;
            found->units[quantity] = factor;
        }
    }
    return found->columns[quantity] = best;
}

static bool read_header(const char *line, const char *separator, UrCurveColumns *columns)
{
    line += strspn(line, *separator == ';' ? " *#%/!" : " *#%/!;");
    g_auto(GStrv) cells = ur_curve_cells(line, separator);
    const size_t count = g_strv_length(cells);
    if (count < 2 || (*separator == ' ' && count != columns->count))
        return false;
    UrCurveColumns found = *columns;
    found.headings = count;
    found.columns[UR_CURVE_HZ] = found.columns[UR_CURVE_PHASE] = UR_NO_COLUMN;
    const int frequency = find_column(cells, UR_CURVE_HZ, &found);
    const int phase = find_column(cells, UR_CURVE_PHASE, &found);
    const bool names_level = find_column(cells, UR_CURVE_DB, &found) != UR_NO_COLUMN;
    if (!names_level)
        found.columns[UR_CURVE_DB] = frequency + (phase == frequency + 1 ? 2 : 1);
    /* A title may mention the frequency too. */
    if (frequency == UR_NO_COLUMN || (frequency > 0 && *separator == ' ' && !names_level))
        return false;
    /* A line of units may follow the line of names. */
    const int named_phase = columns->headings > 0 ? columns->columns[UR_CURVE_PHASE] : phase;
    if (phase == UR_NO_COLUMN && named_phase != frequency &&
        named_phase != found.columns[UR_CURVE_DB])
        found.columns[UR_CURVE_PHASE] = named_phase;
    *columns = found;
    return true;
}

UrCurveColumns ur_curve_columns(char *const *lines)
{
    UrCurveColumns columns = {find_separator(lines), .columns = {0, 1, 2}, .units = {1, 1, 1}};
    const char *separator = columns.separator;
    while (lines[columns.first_row] && !is_row(lines[columns.first_row], separator))
        columns.first_row++;
    if (!lines[columns.first_row])
        return columns;
    g_auto(GStrv) cells = ur_curve_cells(lines[columns.first_row], separator);
    columns.count = g_strv_length(cells);

    if (columns.count > UR_CURVE_QUANTITIES)
        columns.columns[UR_CURVE_PHASE] = UR_NO_COLUMN;

    /* Some programs put blanks in the header, whatever separates the rows. */
    for (size_t above = MIN(columns.first_row, HEADER_LINES); above > 0; above--) {
        const char *line = lines[columns.first_row - above];
        if (!read_header(line, separator, &columns))
            read_header(line, " ", &columns);
    }
    return columns;
}
