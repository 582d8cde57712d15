#include "support/panes.h"

#include "plot/export.h"
#include "support/picture.h"
#include "support/support.h"

UrFigure *ur_test_pane(const char *id, const char *variant, UrPaneInput input)
{
    const UrPane *pane = ur_pane_find(id);
    const int index = variant ? ur_pane_find_variant(pane, variant) : 0;
    g_assert_cmpint(index, >=, 0);
    return ur_pane_build(pane, (size_t)index, &input);
}

const UrSeries *ur_test_series(const UrFigure *figure, size_t plot, const char *label)
{
    const GPtrArray *all = figure->plots[plot].series;
    for (guint s = 0; s < all->len; s++) {
        if (g_strcmp0(((UrSeries *)all->pdata[s])->label, label) == 0)
            return all->pdata[s];
    }
    g_error("no series “%s”", label);
}

const UrMark *ur_test_mark(const UrFigure *figure, size_t plot, const char *start)
{
    const GArray *marks = figure->plots[plot].marks;
    for (guint m = 0; m < marks->len; m++) {
        const UrMark *mark = &g_array_index(marks, UrMark, m);
        if (mark->label && g_str_has_prefix(mark->label, start))
            return mark;
    }
    return NULL;
}

double ur_test_value_at(const UrSeries *series, double x)
{
    return ur_series_y(series, MIN(ur_series_rank(series, x - 1e-9), series->count - 1));
}

static void check_figure(const UrPane *pane, size_t variant, const UrPaneInput *input)
{
    g_autoptr(UrFigure) figure = ur_pane_build(pane, variant, input);
    g_auto(UrPicture) picture = ur_picture_draw(figure, NULL, (UrStyle){.titled = true}, 330, 220);
    g_autoptr(GBytes) bytes =
        ur_figure_export_bytes(figure, NULL, &(UrFigureExport){UR_FIGURE_CSV}, NULL);
    g_assert_true(!bytes == !!figure->message);
    if (figure->message || figure->custom.draw)
        return;
    g_assert_cmpuint(picture.layout.count, >, 0);
    for (size_t p = 0; p < figure->plot_count; p++)
        g_assert_true(figure->plots[p].x.label && figure->plots[p].y.label);

    /* Only the filter's own properties, and the model's, owe nothing to the stand-in. */
    const char *const of_model[] = {"gain", "singular-values", NULL};
    if (pane->needs & (UR_NEEDS_RESULT | UR_NEEDS_DR_CURVE) && !input->result->truth->recordings &&
        !(pane == ur_pane_find("frequency") &&
          g_strv_contains(of_model, pane->variants[variant].id))) {
        g_autofree char *csv = g_strndup(g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes));
        ur_assert_contains(figure->note, "synthetic");
        ur_assert_contains(csv, "synthetic");
    }
}

void ur_test_every_pane(const UrPaneInput *input)
{
    for (size_t p = 0; p < ur_pane_count(); p++) {
        for (size_t variant = 0; variant < ur_pane_variant_count(ur_pane_at(p)); variant++)
            check_figure(ur_pane_at(p), variant, input);
    }
}
