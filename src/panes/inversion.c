#include "panes/parts.h"

#include <string.h>

enum { LINEAR, DECIBELS };

static UrSeries *windowed(const UrPaneInput *input)
{
    const UrSignals *responses = input->result->responses;
    const float *response = ur_signals_channel(responses, ur_pane_pair(input));
    const double ratio = exp(-1 / (input->scene->design.tau * responses->rate));
    float *values = g_new0(float, responses->length);
    double window = 1;
    for (size_t n = 0; n < responses->length && window > 1e-15; n++) {
        values[n] = (float)(window * response[n]);
        window *= ratio;
    }
    return ur_series_new_even(0, 1.0 / responses->rate, values, responses->length);
}

/* Moves the second half, which is negative time, to the front. */
static UrSeries *non_causal(const UrSignals *inverse, size_t channel)
{
    const float *circular = ur_signals_channel(inverse, channel);
    const size_t ahead = inverse->length / 2, behind = inverse->length - ahead;
    float *values = g_new(float, inverse->length);
    memcpy(values, circular + behind, ahead * sizeof *values);
    memcpy(values + ahead, circular, behind * sizeof *values);
    return ur_series_new_even(-(double)ahead / inverse->rate, 1.0 / inverse->rate, values,
                              inverse->length);
}

static UrSeries *output(const UrPaneInput *input, size_t row)
{
    const UrResult *result = input->result;
    g_autoptr(UrSpectra) heard =
        ur_trial_heard(&result->trials[row], &result->scores[row], input->microphone);
    g_autoptr(UrSignals) signal = ur_trial_output(&result->trials[row], heard);
    return ur_series_new_signal(signal, 0, -(double)result->truth->lead / signal->rate);
}

static UrPlot *add_stage(UrFigure *figure, const UrScene *scene, size_t variant, const char *title,
                         UrSeries *series, UrPen pen)
{
    const double length = (double)ur_scene_filter_length(scene) / scene->simulation.rate;
    UrAxis x = ur_time_axis(_("Time"), 0);
    x.home = (UrRange){-fmax(scene->design.delay, length / 20), length};
    UrPlot *plot = ur_figure_add_plot(figure, title, x,
                                      variant == DECIBELS ? ur_level_axis() : ur_amplitude_axis());
    series->show = variant == DECIBELS ? UR_SHOW_PEAK_DB : UR_SHOW_PLAIN;
    ur_plot_add(plot, series, title, pen);
    if (variant == DECIBELS)
        ur_plot_limit_depth(plot, 80);
    return plot;
}

static void fill(UrFigure *figure, const UrPaneInput *input, size_t variant)
{
    const UrResult *result = input->result;
    const UrScene *scene = input->scene;
    const size_t filter = ur_signals_index(result->filters, input->speaker, input->microphone);
    const UrPen green = {.ink = UR_INK_GREEN};
    figure->arrangement = UR_ARRANGE_TO_FIT;
    ur_figure_describe_filter(figure, input);
    if (scene->design.mode == UR_MODE_MATRIX)
        ur_figure_describe(figure, _("filter of loudspeaker %zu"), input->speaker + 1);

    UrSeries *response = ur_series_new_signal(result->responses, ur_pane_pair(input), 0);
    UrPlot *first =
        add_stage(figure, scene, variant, _("(a) Simulated response"), response, UR_PEN_BEFORE);
    if (scene->design.method == UR_METHOD_WINDOWED && !isnan(scene->design.tau)) {
        response->pen.faint = true;
        ur_plot_add(first, windowed(input), _("After the window"), UR_PEN_BEFORE)->show =
            response->show;
    }
    if (result->inverse)
        add_stage(figure, scene, variant, _("(b) Non-causal inverse"),
                  non_causal(result->inverse, filter), green);
    add_stage(figure, scene, variant, _("(c) Shifted and truncated"),
              ur_series_new_signal(result->filters, filter, 0), green);
    const int row = ur_result_find_row(result, input->speaker, input->microphone);
    if (row >= 0) {
        add_stage(figure, scene, variant, _("(d) Output in the room"), output(input, (size_t)row),
                  (UrPen){.ink = UR_INK_ORANGE});
        ur_figure_note_truth(figure, result->truth->against);
    } else {
        ur_figure_note(figure, "%s", _("no measurement, so no output"));
    }
}

const UrPane ur_pane_inversion = {
    .id = "inversion",
    .title = N_("Stages of inversion"),
    .help = N_("The simulated response, its exact inverse, the delayed and shortened filter that "
               "can be played, and what that filter gives in the room."),
    .variants = (const UrPaneVariant[]){{"linear", N_("Linear")}, {"db", N_("Decibels")}, {NULL}},
    .needs = UR_NEEDS_RESULT,
    .per_pair = true,
    .fill = fill,
};
