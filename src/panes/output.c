#include "panes/loudness.h"
#include "panes/parts.h"

enum { DECIBELS, LINEAR };

/* The unfiltered sound, arriving at 0 s. In decibels its direct sound is at 0 dB. */
static UrSeries *before(const UrPaneInput *input, size_t variant, size_t *arrival)
{
    const int row = ur_pane_row(input);
    g_autoptr(UrSignals) signal =
        ur_trial_before(&input->result->trials[row], &input->result->scores[row], arrival);
    UrSeries *series = ur_series_new_signal(signal, 0, -(double)*arrival / signal->rate);
    if (variant == DECIBELS) {
        const double tmin = input->scene->scoring.tmin;
        const UrRange extremes = ur_series_extremes(
            series, ur_series_rank(series, -tmin), ur_series_rank(series, tmin + series->step / 2));
        const double peak = fmax(-extremes.min, extremes.max);
        series->gain = peak > 0 ? 1 / peak : 1;
        series->show = UR_SHOW_PEAK_DB;
    }
    return series;
}

/* As loud as `plain`, its own unfiltered sound. */
static UrSeries *after(const UrPaneInput *input, const UrSeries *plain)
{
    UrSeries *series = ur_series_after(input->result, (size_t)ur_pane_row(input));
    series->gain *= plain->gain;
    series->show = plain->show;
    return series;
}

static void add_pinned(UrPlot *plot, const UrPaneInput *input, size_t variant)
{
    UrPaneInput pinned;
    if (!ur_pane_pinned(input, &pinned))
        return;
    size_t arrival = 0;
    UrSeries *plain = before(&pinned, variant, &arrival);
    ur_plot_add(plot, after(&pinned, plain), ur_pinned_label(input), UR_PEN_PINNED);
    ur_series_free(plain);
}

/* On scales of their own, equally loud signals would not look it. */
static void share_scale(UrPlot *first, UrPlot *second)
{
    first->y.home = second->y.home =
        ur_range_join(ur_plot_fit_y(first, first->x.home), ur_plot_fit_y(second, second->x.home));
    first->y.follows = second->y.follows = false;
}

static void fill(UrFigure *figure, const UrPaneInput *input, size_t variant)
{
    const int row = ur_pane_require_row(figure, input);
    if (row < 0)
        return;
    const UrResult *result = input->result;
    const UrScene *scene = input->scene;
    ur_figure_describe_filter(figure, input);
    ur_figure_note_row(figure, input);
    ur_figure_note_loudness(figure, &result->scores[row]);

    size_t arrival = 0;
    UrSeries *plain = before(input, variant, &arrival);
    const double length = ((double)plain->count - arrival) * plain->step;
    UrAxis x = ur_time_axis(_("Time from the direct sound"),
                            ((double)arrival - result->trials[row].truth->lead) * plain->step);
    x.home = (UrRange){-fmin(scene->design.delay, length / 3) - length / 50, length};
    const UrAxis relative = {
        .label = _("Level against the direct sound"), .short_label = _("Level"), .unit = "dB"};
    const UrAxis y = variant == DECIBELS ? relative : ur_amplitude_axis();

    UrPlot *first = ur_figure_add_plot(figure, NULL, x, y);
    UrPlot *second = variant == LINEAR ? ur_figure_add_plot(figure, NULL, x, y) : first;
    ur_plot_add(first, plain, _("Before"), UR_PEN_BEFORE);
    add_pinned(second, input, variant);
    ur_plot_add(second, after(input, plain), _("After"), (UrPen){.ink = UR_INK_ORANGE});
    if (variant == DECIBELS)
        ur_plot_limit_depth(first, 80);
    else
        share_scale(first, second);
}

const UrPane ur_pane_output = {
    .id = "output",
    .title = N_("Before and after"),
    .help = N_("What reaches the microphone without the filter and with it: a good filter leaves "
               "one peak, with little on either side."),
    .variants = (const UrPaneVariant[]){{"db", N_("Decibels")}, {"linear", N_("Linear")}, {NULL}},
    .needs = UR_NEEDS_RESULT,
    .per_pair = true,
    .fill = fill,
};
