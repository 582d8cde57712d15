#include "panes/parts.h"

UrPen ur_pen_at(size_t index)
{
    return (UrPen){.ink = index % UR_HUE_COUNT, .dash = index % UR_DASH_NO_LINE};
}

UrAxis ur_time_axis(const char *label, double link_offset)
{
    return (UrAxis){
        .label = label,
        .short_label = _("Time"),
        .unit = "s",
        .link = UR_LINK_TIME,
        .link_offset = link_offset,
    };
}

UrAxis ur_frequency_axis(void)
{
    return (UrAxis){
        .label = _("Frequency"), .unit = "Hz", .logarithmic = true, .link = UR_LINK_FREQUENCY};
}

UrAxis ur_amplitude_axis(void)
{
    return (UrAxis){.label = _("Amplitude"), .follows = true};
}

UrAxis ur_level_axis(void)
{
    return (UrAxis){.label = _("Level"), .unit = "dB"};
}

void ur_plot_limit_depth(UrPlot *plot, double depth_db)
{
    const UrRange extent = ur_plot_y_extent(plot, plot->x.home);
    plot->y.home =
        ur_range_round(CLAMP(extent.min, extent.max - depth_db, extent.max - 10), extent.max);
}

void ur_figure_refuse(UrFigure *figure, const char *message)
{
    g_free(figure->message);
    figure->message = g_strdup(message);
}

void ur_append_phrase(char **text, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *phrase = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    g_autofree char *before = *text;
    *text = before ? g_strjoin(" · ", before, phrase, NULL) : g_steal_pointer(&phrase);
}

char *ur_point_name(const UrScene *scene, UrPointKind kind, size_t index)
{
    const char *name = ur_scene_point(scene, kind, index)->name;
    return name ? g_strdup_printf("%zu (%s)", index + 1, name) : g_strdup_printf("%zu", index + 1);
}

void ur_figure_describe_pair(UrFigure *figure, const UrPaneInput *input)
{
    g_autofree char *speaker = ur_point_name(input->scene, UR_SPEAKER, input->speaker);
    g_autofree char *microphone = ur_point_name(input->scene, UR_MICROPHONE, input->microphone);
    ur_figure_describe(figure, _("Loudspeaker %s to microphone %s"), speaker, microphone);
}

void ur_figure_describe_filter(UrFigure *figure, const UrPaneInput *input)
{
    const UrScene *scene = input->scene;
    const bool robust = scene->design.method == UR_METHOD_ROBUST;
    if (scene->design.mode == UR_MODE_MATRIX) {
        g_autofree char *microphone = ur_point_name(scene, UR_MICROPHONE, input->microphone);
        ur_figure_describe(figure, _("Microphone %s"), microphone);
        ur_figure_describe(figure, "%s", robust ? _("robust matrix inverse") : _("matrix inverse"));
    } else {
        ur_figure_describe_pair(figure, input);
        ur_figure_describe(figure, "%s", robust ? _("robust scalar inverse") : _("scalar inverse"));
    }
    ur_figure_describe(figure, "β\u00a0=\u00a0%s", ur_quantity(scene->design.beta, NULL).text);
    ur_figure_describe(figure, "D\u00a0=\u00a0%s", ur_quantity(scene->design.delay, "s").text);
    if (!robust && isnan(scene->design.tau))
        ur_figure_describe(figure, "%s", _("no window"));
    else if (!robust)
        ur_figure_describe(figure, "τ\u00a0=\u00a0%s", ur_quantity(scene->design.tau, "s").text);
}

void ur_figure_note_truth(UrFigure *figure, UrAgainst against)
{
    if (against != UR_AGAINST_MEASURED)
        ur_figure_note(figure, "%s",
                       against == UR_AGAINST_MODEL ? _("model only") : _("synthetic"));
}

size_t ur_pane_pair(const UrPaneInput *input)
{
    const UrSignals *responses =
        input->recordings ? input->recordings->responses : input->result->responses;
    return ur_signals_index(responses, input->microphone, input->speaker);
}

size_t ur_pane_direct_speaker(const UrPaneInput *input)
{
    return input->scene->design.mode == UR_MODE_MATRIX
               ? ur_scene_nearest_speaker(input->scene, input->microphone)
               : input->speaker;
}

bool ur_pane_require_pair(UrFigure *figure, const UrPaneInput *input)
{
    const size_t pair = ur_pane_pair(input);
    if (input->recordings ? input->recordings->present[pair] : input->result->truth->present[pair])
        return true;
    figure->message = g_strdup_printf(_("There is no measurement from loudspeaker %zu to "
                                        "microphone %zu. Choose another pair."),
                                      input->speaker + 1, input->microphone + 1);
    return false;
}

int ur_pane_require_row(UrFigure *figure, const UrPaneInput *input)
{
    const int row = ur_result_find_row(input->result, input->speaker, input->microphone);
    if (row < 0 && input->scene->design.mode == UR_MODE_SCALAR) {
        ur_pane_require_pair(figure, input);
    } else if (row < 0) {
        figure->message =
            g_strdup_printf(_("Matrix mode needs a measurement from every loudspeaker to "
                              "microphone %zu. Choose another microphone, or scalar mode."),
                            input->microphone + 1);
    }
    return row;
}

bool ur_pane_pinned(const UrPaneInput *input, UrPaneInput *pinned)
{
    const UrResult *result = input->pinned;
    if (!result || result == input->result ||
        input->speaker >= result->scene->points.speaker_count ||
        input->microphone >= result->scene->points.microphone_count ||
        ur_result_find_row(result, input->speaker, input->microphone) < 0)
        return false;
    *pinned = (UrPaneInput){result->scene, result, input->speaker, input->microphone};
    return true;
}

const char *ur_pinned_label(const UrPaneInput *input)
{
    const UrAgainst against = input->pinned->truth->against;
    if (input->result && against == input->result->truth->against)
        return _("Pinned");
    return against == UR_AGAINST_MEASURED ? _("Pinned (measured)")
           : against == UR_AGAINST_MODEL  ? _("Pinned (model only)")
                                          : _("Pinned (synthetic)");
}

UrSeries *ur_series_from_curve(UrCurve curve)
{
    return ur_series_new_even(curve.start, curve.step,
                              g_memdup2(curve.values, curve.count * sizeof *curve.values),
                              curve.count);
}
