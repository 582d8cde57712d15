#include "tables/table-layout.h"

#include "tables/lengths.h"
#include "tables/point-words.h"
#include "tables/table-cells.h"
#include "tables/table-header.h"
#include "tables/unit-notes.h"

enum { AXES = 3, MAX_EXTRA_LINES = 4, MAX_PANELS = 16 };

typedef struct {
    /* Of the lines that are not empty. */
    char *const *texts;
    const size_t *numbers;
    char ***cells;
    size_t count;
    const char *separator;
    GArray *out;
} Layout;

static void clear_line(void *data)
{
    UrTableLine *line = data;
    g_free(line->text);
    g_strfreev(line->cells);
}

static void keep(Layout *layout, size_t index)
{
    const UrTableLine line = {layout->numbers[index], g_strdup(layout->texts[index]),
                              g_strdupv(layout->cells[index])};
    g_array_append_val(layout->out, line);
}

static void emit(Layout *layout, size_t index, GStrvBuilder *builder)
{
    char **cells = g_strv_builder_end(builder);
    for (guint end = g_strv_length(cells); end > 0 && !*cells[end - 1]; end--)
        g_clear_pointer(&cells[end - 1], g_free);
    const UrTableLine line = {layout->numbers[index], g_strjoinv(layout->separator, cells), cells};
    g_array_append_val(layout->out, line);
}

/* Whether three lines from `index` are those of x, y and z. */
static bool begins_axes(const Layout *layout, size_t index)
{
    unsigned seen = 0;
    for (size_t i = index; i < index + AXES && i < layout->count; i++) {
        const int axis = ur_heading_axis(ur_table_cell(layout->cells[i], 0));
        if (axis < 0 || ur_table_count_numbers(layout->cells[i]) == 0)
            return false;
        seen |= 1U << axis;
    }
    return seen == (1U << AXES) - 1;
}

/* Fits a line of labels to `width` columns, or returns NULL. The first cell may be missing, and
 * splitting at spaces may have cut "mic 1" in two. */
static char **fit_labels(const Layout *layout, char **cells, size_t width)
{
    const bool is_torn =
        *layout->separator == ' ' && cells[0] && !ur_table_is_number(ur_table_cell(cells, 1));
    g_autoptr(GPtrArray) labels = g_ptr_array_new_with_free_func(g_free);
    for (size_t i = 0; cells[i]; i++) {
        const bool joins = *layout->separator == ' ' && (is_torn || g_strv_length(cells) > width) &&
                           cells[i + 1] && ur_word_number(cells[i + 1]) >= 0;
        g_ptr_array_add(labels, g_strjoin(" ", cells[i], joins ? cells[i + 1] : NULL, NULL));
        i += joins;
    }
    if (labels->len + 1 == width && cells[0] && *cells[0] &&
        (*layout->separator == ' ' || !ur_heading_is_label(cells[0])))
        g_ptr_array_insert(labels, 0, g_strdup(""));
    if (labels->len < 2 || (labels->len != width && *layout->separator == ' '))
        return NULL;
    g_ptr_array_add(labels, NULL);
    return (char **)g_ptr_array_free(g_steal_pointer(&labels), FALSE);
}

/* Besides x, y and z, a transposed table may have lines of names, types, units or notes. */
static bool is_attribute(char *const *cells)
{
    g_auto(GStrv) words = ur_split_words(ur_table_cell(cells, 0));
    return cells[0] && cells[1] && !ur_unit_note(cells[0]).says_all &&
           (!*cells[0] || ur_heading_is_label(cells[0]) ||
            ur_words_have(words,
                          "unit units einheit note notes comment azimuth elevation angle")) &&
           /* "Units, feet" applies to every column. */
           !(ur_unit_alone(cells[1]) > 0 && !cells[2]);
}

/* Rewrites the table whose axes begin at `axes`, and returns the line after it; or `axes`. Lines
 * from `done` on are still as in the file. */
static size_t transpose(Layout *layout, size_t axes, size_t done)
{
    size_t width = 0, first = axes, end = axes + AXES;
    for (size_t i = axes; i < end; i++)
        width = MAX(width, g_strv_length(layout->cells[i]));
    g_autoptr(GPtrArray) lines = g_ptr_array_new_with_free_func((GDestroyNotify)g_strfreev);
    for (; first > done && axes - first < MAX_EXTRA_LINES; first--) {
        char **cells = layout->cells[first - 1];
        char **labels =
            first == axes || is_attribute(cells) ? fit_labels(layout, cells, width) : NULL;
        if (!labels)
            break;
        g_ptr_array_insert(lines, 0, labels);
    }
    if (first == axes)
        return axes;
    while (end < layout->count && end < axes + AXES + MAX_EXTRA_LINES &&
           is_attribute(layout->cells[end]) && !begins_axes(layout, end + 1))
        end++;
    for (size_t i = axes; i < end; i++)
        g_ptr_array_add(lines, g_strdupv(layout->cells[i]));

    g_array_set_size(layout->out, layout->out->len - (axes - first));
    for (int column = 0; column < (int)width; column++) {
        g_autoptr(GStrvBuilder) cells = g_strv_builder_new();
        for (guint i = 0; i < lines->len; i++) {
            const char *cell = ur_table_cell(lines->pdata[i], column);
            g_strv_builder_add(cells, column == 0 && !*cell ? "name" : cell);
        }
        /* An error should name the line of the cell that causes it. */
        size_t culprit = axes;
        for (size_t i = axes + AXES; i-- > axes;)
            if (!ur_table_is_number(ur_table_cell(layout->cells[i], column)))
                culprit = i;
        emit(layout, culprit, cells);
    }
    return end;
}

/* The first column of each table in a header such as "speaker, x, y, z, mic, x, y, z". A second x
 * with no gap, label or title ahead of it is another view of the same point. */
static size_t find_panels(char *const *cells, char *const *title, int *starts)
{
    if (ur_table_count_numbers(cells) > 0 || ur_table_header(cells).file != UR_NO_COLUMN)
        return 0;
    size_t count = 1;
    unsigned seen = 0;
    starts[0] = 0;
    for (int i = 0; cells[i] && count < MAX_PANELS; i++) {
        const int axis = ur_heading_axis(cells[i]);
        if (axis >= 0 && seen == (1U << AXES) - 1 && ur_table_header(cells + i).count > 0) {
            int start = i;
            while (ur_heading_is_label(cells[start - 1]) ||
                   (start > 1 && *cells[start - 1] && !*cells[start - 2]))
                start--;
            if (start == i && *cells[i - 1] && !*ur_table_cell(title, i))
                continue;
            /* Labels may have no heading. */
            starts[count++] = start == i && !*cells[i - 1] ? i - 1 : start;
            seen = 0;
        }
        seen |= axis >= 0 ? 1U << axis : 0;
    }
    starts[count] = G_MAXINT;
    return count;
}

static void emit_slice(Layout *layout, size_t index, int start, int end)
{
    g_autoptr(GStrvBuilder) cells = g_strv_builder_new();
    for (int i = 0; layout->cells[index][i] && i < end; i++)
        if (i >= start)
            g_strv_builder_add(cells, layout->cells[index][i]);
    emit(layout, index, cells);
}

static bool is_unit_note(const Layout *layout, size_t index)
{
    return ur_table_count_numbers(layout->cells[index]) == 0 &&
           ur_unit_note(layout->texts[index]).is_general;
}

/* Writes the tables under the header at `index` one after the other, and returns the line after
 * them; or `index` if there is only one. */
static size_t unstack(Layout *layout, size_t index, size_t done)
{
    char *const none[] = {NULL};
    const bool has_title = index > done && g_strv_length(layout->cells[index - 1]) > 1 &&
                           ur_table_count_numbers(layout->cells[index - 1]) == 0 &&
                           !is_unit_note(layout, index - 1);
    int starts[MAX_PANELS + 1];
    const size_t panels =
        find_panels(layout->cells[index], has_title ? layout->cells[index - 1] : none, starts);
    if (panels < 2)
        return index;
    size_t end = index + 1;
    bool is_regular = true;
    for (; end < layout->count && !is_unit_note(layout, end) &&
           ur_table_header(layout->cells[end]).count == 0;
         end++)
        is_regular &= !layout->cells[end][0] ||
                      g_strv_length(layout->cells[end]) == g_strv_length(layout->cells[index]);
    /* Spaces do not mark columns, so such rows are split at their labels instead. */
    if (*layout->separator == ' ' && !is_regular) {
        emit_slice(layout, index, 0, starts[1]);
        return index + 1;
    }
    g_array_set_size(layout->out, layout->out->len - has_title);
    for (size_t panel = 0; panel < panels; panel++)
        for (size_t i = index - has_title; i < end; i++)
            emit_slice(layout, i, starts[panel], starts[panel + 1]);
    return end;
}

GArray *ur_table_lines(char *const *lines, const char *separator)
{
    g_autoptr(GPtrArray) cells = g_ptr_array_new_with_free_func((GDestroyNotify)g_strfreev);
    const size_t count = g_strv_length((char **)lines);
    g_autofree char **texts = g_new0(char *, count + 1);
    g_autofree size_t *numbers = g_new0(size_t, count + 1);
    for (size_t i = 0; i < count; i++)
        if (lines[i][strspn(lines[i], " \t-=_|+:,;")]) {
            texts[cells->len] = lines[i];
            numbers[cells->len] = i + 1;
            g_ptr_array_add(cells, ur_table_cells(lines[i], separator));
        }
    Layout layout = {texts,      numbers,   (char ***)cells->pdata,
                     cells->len, separator, g_array_new(FALSE, FALSE, sizeof(UrTableLine))};
    g_array_set_clear_func(layout.out, clear_line);
    for (size_t i = 0, done = 0; i < layout.count;) {
        const size_t end =
            begins_axes(&layout, i) ? transpose(&layout, i, done) : unstack(&layout, i, done);
        if (end == i)
            keep(&layout, i++);
        else
            done = i = end;
    }
    return layout.out;
}
