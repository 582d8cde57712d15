#include "panes/parts.h"

enum { DECIBELS, LINEAR };

/* Puts the direct sound at time 0, and in decibels also at 0 dB, so that a filter cannot look
 * better by being quieter. */
static UrSeries *about_direct(const UrSignals *signal, size_t direct, double tmin, size_t variant)
{
    UrSeries *series = ur_series_new_signal(signal, 0, -(double)direct / signal->rate);
    if (variant == DECIBELS) {
        const UrRange extremes = ur_series_extremes(
            series, ur_series_rank(series, -tmin), ur_series_rank(series, tmin + series->step / 2));
        const double peak = fmax(-extremes.min, extremes.max);
        series->gain = peak > 0 ? 1 / peak : 1;
        series->show = UR_SHOW_PEAK_DB;
    }
    return series;
}

static UrSeries *after(const UrPaneInput *input, size_t variant)
{
    const int row = ur_result_find_row(input->result, input->speaker, input->microphone);
    g_autoptr(UrSignals) signal =
        ur_trial_after(&input->result->trials[row], &input->result->scores[row]);
    return about_direct(signal,
                        ur_trial_due(&input->result->trials[row], &input->result->scores[row]),
                        input->scene->scoring.tmin, variant);
}

static void fill(UrFigure *figure, const UrPaneInput *input, size_t variant)
{
    const int row = ur_pane_require_row(figure, input);
    if (row < 0)
        return;
    const UrResult *result = input->result;
    const UrScene *scene = input->scene;
    ur_figure_describe_filter(figure, input);
    ur_figure_note_truth(figure, result->truth->against);

    size_t arrival;
    g_autoptr(UrSignals) before =
        ur_trial_before(&result->trials[row], &result->scores[row], &arrival);
    const double length = ((double)before->length - arrival) / scene->simulation.rate;
    UrAxis x = ur_time_axis(_("Time from the direct sound"),
                            ((double)arrival - result->truth->lead) / scene->simulation.rate);
    x.home = (UrRange){-fmin(scene->design.delay, length / 3) - length / 50, length};
    const UrAxis relative = {
        .label = _("Level against the direct sound"), .short_label = _("Level"), .unit = "dB"};
    const UrAxis y = variant == DECIBELS ? relative : ur_amplitude_axis();

    UrPlot *first = ur_figure_add_plot(figure, NULL, x, y);
    UrPlot *second = variant == LINEAR ? ur_figure_add_plot(figure, NULL, x, y) : first;
    ur_plot_add(first, about_direct(before, arrival, scene->scoring.tmin, variant), _("Before"),
                UR_PEN_BEFORE);
    UrPaneInput pinned;
    if (ur_pane_pinned(input, &pinned))
        ur_plot_add(second, after(&pinned, variant), ur_pinned_label(input), UR_PEN_PINNED);
    ur_plot_add(second, after(input, variant), _("After"), (UrPen){.ink = UR_INK_ORANGE});
    if (variant == DECIBELS)
        ur_plot_limit_depth(first, 80);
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
