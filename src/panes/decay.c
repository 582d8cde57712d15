#include "panes/parts.h"

#define FLOOR_DB (-70.0)

static void mark_remainders(UrPlot *plot, const double *times, bool after)
{
    static const int levels[UR_REMAINDER_COUNT] = {10, 20, 60};
    for (int n = 0; n < UR_REMAINDER_COUNT; n++) {
        const UrQuantityText time = ur_quantity(times[n], "s");
        const char *label = after
                                ? ur_plot_print(plot, _("Remainder to −%d dB, after"), levels[n])
                                : ur_plot_print(plot, _("Remainder to −%d dB, before"), levels[n]);
        ur_plot_mark(plot, (UrMark){.kind = UR_MARK_POINT,
                                    .x = times[n],
                                    .y = -levels[n],
                                    .label = label,
                                    .tag = time.text,
                                    .pen = {.ink = after ? UR_INK_ORANGE : UR_INK_BLUE,
                                            .symbol = UR_SYMBOL_CIRCLE,
                                            .hollow = true}});
    }
}

static void fill(UrFigure *figure, const UrPaneInput *input, size_t variant)
{
    const int row = ur_pane_require_row(figure, input);
    if (row < 0)
        return;
    const UrResult *result = input->result;
    const UrScene *scene = input->scene;
    const UrRowCurves *curves = &result->curves[row];
    ur_figure_describe_filter(figure, input);
    ur_figure_describe(figure, "%s", _("at the filter’s own gain"));
    ur_figure_note_row(figure, input);

    const UrScore *score = &result->scores[row];
    const UrTruth *truth = result->trials[row].truth;
    const double arrival =
        truth->arrivals[ur_signals_index(truth->responses, score->output, score->plain)];
    const double length =
        curves->decay_before.start + curves->decay_before.count * curves->decay_before.step;
    UrAxis x = ur_time_axis(_("Time from the direct sound"), arrival / scene->simulation.rate);
    x.home = (UrRange){-length / 25, length};
    UrPlot *plot = ur_figure_add_plot(
        figure, NULL, x,
        (UrAxis){.label = _("Remaining energy"), .short_label = _("Energy"), .unit = "dB"});

    ur_plot_add(plot, ur_series_from_curve(curves->decay_before), _("Before"), UR_PEN_BEFORE);
    UrPaneInput pinned;
    if (ur_pane_pinned(input, &pinned)) {
        const int own = ur_pane_row(&pinned);
        ur_plot_add(plot, ur_series_from_curve(pinned.result->curves[own].decay_after),
                    ur_pinned_label(input), UR_PEN_PINNED);
    }
    ur_plot_add(plot, ur_series_from_curve(curves->decay_after), _("After"), UR_PEN_AFTER);

    mark_remainders(plot, score->remainder_before_s, false);
    mark_remainders(plot, score->remainder_after_s, true);
    ur_plot_key(plot, _("Remainder times (not ISO 3382)"), _("Remainder times"),
                (UrPen){UR_INK_GREY, UR_DASH_NO_LINE, UR_SYMBOL_CIRCLE, .hollow = true});
    const double top = ur_plot_y_extent(plot, x.home).max;
    plot->y.home = (UrRange){FLOOR_DB, 5 * fmax(ceil(top / 5 + 0.2), 1)};
}

const UrPane ur_pane_decay = {
    .id = "decay",
    .title = N_("Energy decay"),
    .help = N_("The energy still to arrive, without the filter and with it; the remainder times "
               "are where each curve passes −10, −20 and −60 dB."),
    .needs = UR_NEEDS_RESULT,
    .per_pair = true,
    .fill = fill,
};
