#include "panes/parts.h"

#include "core/decibel.h"
#include "core/fft.h"
#include "inverse/windowed.h"
#include "panes/loudness.h"
#include "panes/smoothing.h"
#include "panes/target-curve.h"

enum { MAGNITUDE, GAIN, SEPARATION, SINGULAR_VALUES, ALL };
enum { SINGULAR_POINTS_PER_OCTAVE = 72 };

/* Predicted and measured rows may differ in length. */
static size_t transform_size(const UrResult *result)
{
    size_t size = result->room->size;
    for (size_t row = 0; row < result->row_count + result->outside_count; row++)
        size = MAX(size, result->trials[row].room->size);
    return size;
}

/* What the point of the row `there` hears of the input of the row `own`. */
static UrSpectra *hear(const UrResult *result, size_t own, size_t there, bool filtered, size_t size)
{
    const UrTrial *trial = &result->trials[there];
    const size_t output = result->scores[there].output;
    if (!filtered)
        return ur_spectra_from_block(trial->truth->responses, output, 1, result->scores[own].plain,
                                     1, size);
    g_autoptr(UrSpectra) spectrum = ur_trial_heard(trial, &result->scores[own], output);
    if (trial->room->size == size)
        return g_steal_pointer(&spectrum);
    g_autoptr(UrSignals) signal = ur_trial_output(trial, spectrum);
    return ur_spectra_from_signals(signal, size);
}

static void add_heard(float *power, const UrResult *result, size_t own, size_t there, bool filtered,
                      double weight)
{
    g_autoptr(UrSpectra) spectrum = hear(result, own, there, filtered, transform_size(result));
    ur_add_power(power, spectrum->values, spectrum->bins, weight);
}

static size_t count_rows_of(const UrResult *result, size_t input)
{
    size_t count = 0;
    for (size_t row = 0; row < result->row_count; row++)
        count += result->scores[row].input == input;
    return count;
}

static bool has_separation(const UrPaneInput *input)
{
    const UrResult *result = input->result;
    return ur_scene_mode(input->scene) == UR_MODE_MATRIX &&
           !ur_scene_routing(input->scene).is_for_speakers && result->row_count > 1 &&
           count_rows_of(result, result->scores[0].input) < result->row_count;
}

/* The level at the chosen point; with `over_others`, relative to the crosstalk that other listeners
 * get, each as a mean over their microphones. */
static UrSeries *heard(const UrPaneInput *input, bool filtered, bool over_others)
{
    const UrResult *result = input->result;
    const size_t chosen = (size_t)ur_pane_row(input), bins = ur_fft_bins(transform_size(result));
    g_autofree float *own = g_new0(float, bins);
    g_autofree float *others = over_others ? g_new0(float, bins) : NULL;
    const double gain = filtered && !over_others ? ur_equal_loudness(&result->scores[chosen]) : 1;
    add_heard(own, result, chosen, chosen, filtered, gain * gain);
    for (size_t row = 0; others && row < result->row_count; row++) {
        const size_t other = result->scores[row].input;
        if (other != result->scores[chosen].input)
            add_heard(others, result, chosen, row, filtered,
                      1 / (double)count_rows_of(result, other));
    }
    return ur_series_smoothed(own, others, bins, input->scene->simulation.rate);
}

static UrPlot *add_plot(UrFigure *figure, const UrScene *scene, const char *name, bool titled)
{
    UrAxis x = ur_frequency_axis();
    x.limits = (UrRange){UR_LOWEST_SHOWN_HZ, scene->simulation.rate / 2.0};
    x.home =
        (UrRange){fmax(scene->scoring.band[0], 20), fmin(scene->scoring.band[1], x.limits.max)};
    if (!ur_range_is_set(x.home))
        x.home = x.limits;
    figure->arrangement = UR_ARRANGE_TO_FIT;
    return ur_figure_add_plot(figure, titled ? name : NULL, x,
                              titled ? ur_level_axis() : (UrAxis){name, .unit = "dB"});
}

static void add_heard_plot(UrFigure *figure, const UrPaneInput *input, bool separation, bool titled)
{
    UrPlot *plot =
        add_plot(figure, input->scene, separation ? _("Separation") : _("Magnitude"), titled);
    const UrScore *score = &input->result->scores[ur_pane_row(input)];
    const UrSeries *before =
        ur_plot_add(plot, heard(input, false, separation), _("Before"), UR_PEN_BEFORE);
    UrPaneInput pinned;
    if (ur_pane_pinned(input, &pinned) && (!separation || has_separation(&pinned)))
        ur_plot_add(plot, heard(&pinned, true, separation), ur_pinned_label(input), UR_PEN_PINNED);
    ur_plot_add(plot, heard(input, true, separation), _("After"), (UrPen){.ink = UR_INK_ORANGE});
    UrSeries *target =
        !separation && ur_scene_has_listeners(input->scene)
            ? ur_series_target(&input->scene->design, before, score->listening.counted)
            : NULL;
    if (target)
        ur_plot_add(plot, target, _("Target"), (UrPen){.ink = UR_INK_TEXT, .dash = UR_DASH_LONG});
    ur_plot_limit_depth(plot, 70);
    if (!figure->note)
        ur_figure_note_row(figure, input);
    if (!separation)
        ur_figure_note_loudness(figure, score);
}

static float *filter_power(const UrPaneInput *input, size_t *bins)
{
    g_autoptr(UrSpectra) filter =
        ur_spectra_from_block(input->result->filters, input->speaker, 1,
                              ur_pane_filter_input(input), 1, input->result->room->size);
    float *power = g_new0(float, filter->bins);
    ur_add_power(power, filter->values, filter->bins, 1);
    *bins = filter->bins;
    return power;
}

static void add_gain_plot(UrFigure *figure, const UrPaneInput *input, bool titled)
{
    const int rate = input->scene->simulation.rate;
    UrPlot *plot = add_plot(figure, input->scene, _("Filter gain"), titled);
    size_t bins = 0;
    float *power = filter_power(input, &bins);
    UrSeries *raw = ur_series_new_even(0, rate / 2.0 / (double)(bins - 1), power, bins);
    raw->show = UR_SHOW_POWER_DB;
    ur_plot_add(plot, raw, _("Filter, unsmoothed"), (UrPen){.ink = UR_INK_GREEN, .faint = true})
        ->short_label = _("Unsmoothed");
    UrPaneInput pinned;
    if (ur_pane_pinned(input, &pinned)) {
        size_t other_bins = 0;
        g_autofree float *other = filter_power(&pinned, &other_bins);
        ur_plot_add(plot,
                    ur_series_smoothed(other, NULL, other_bins, pinned.scene->simulation.rate),
                    ur_pinned_label(input), UR_PEN_PINNED);
    }
    ur_plot_add(plot, ur_series_smoothed(power, NULL, bins, rate), _("Filter"), UR_PEN_FILTER);
    ur_plot_limit_depth(plot, 60);
}

/* The model as the inverse sees it, at `count` bins of a transform of `size`. In scalar mode that
 * is the chosen pair alone. */
static UrSpectra *sample_model(const UrPaneInput *input, double tau, size_t size,
                               const size_t *bins, size_t count)
{
    const UrSignals *model = input->result->responses;
    const bool is_scalar = input->scene->design.mode == UR_MODE_SCALAR;
    UrSpectra *g = ur_spectra_new_matrix(is_scalar ? 1 : model->outputs,
                                         is_scalar ? 1 : model->inputs, 2 * count, model->rate);
    for (size_t channel = 0; channel < g->channels; channel++) {
        float *samples = ur_signals_channel(model, is_scalar ? ur_pane_pair(input) : channel);
        const UrSignals one = {1, 1, 1, model->length, model->rate, .samples = samples};
        g_autoptr(UrSpectra) whole = ur_window_responses(&one, tau, size);
        for (size_t i = 0; i < count; i++)
            ur_spectra_channel(g, channel)[i] = whole->values[bins[i]];
    }
    return g;
}

/* Unsmoothed single bins, because β acts on the narrow dips that smoothing would hide. */
static void add_singular_values(UrPlot *plot, const UrPaneInput *input)
{
    const UrScene *scene = input->scene;
    const bool is_windowed = scene->design.method == UR_METHOD_WINDOWED;
    const size_t length = (size_t)scene->simulation.length;
    const size_t size =
        ur_fft_good_size(is_windowed ? 2 * MAX(length, input->result->filters->length) : length);
    const size_t most = 1 + (size_t)(SINGULAR_POINTS_PER_OCTAVE * log2(ur_fft_bins(size)));
    const double bin_hz = (double)scene->simulation.rate / size;
    g_autofree size_t *bins = g_new(size_t, most);
    size_t count = 0;
    for (size_t bin = (size_t)ceil(UR_LOWEST_SHOWN_HZ / bin_hz);
         bin < ur_fft_bins(size) && count < most;
         bin = (size_t)ceil(bin * exp2(1.0 / SINGULAR_POINTS_PER_OCTAVE)))
        bins[count++] = bin;

    g_autoptr(UrSpectra) g =
        sample_model(input, is_windowed ? scene->design.tau : NAN, size, bins, count);
    const size_t rank = MIN(g->outputs, g->inputs);
    g_autofree double *x = g_new(double, 3 * most);
    double *largest = x + most, *smallest = x + 2 * most, values[UR_MAX_POINTS];
    for (size_t i = 0; i < count; i++) {
        ur_singular_values(g, i, values);
        x[i] = bins[i] * bin_hz;
        largest[i] = ur_db_from_amplitude(values[0]);
        smallest[i] = ur_db_from_amplitude(values[rank - 1]);
    }
    ur_plot_add(plot, ur_series_new_points(x, largest, count),
                rank > 1 ? _("Largest") : _("Singular value"), (UrPen){.ink = UR_INK_YELLOW});
    if (rank > 1)
        ur_plot_add(plot, ur_series_new_points(x, smallest, count), _("Smallest"),
                    (UrPen){.ink = UR_INK_PURPLE});
}

static void add_singular_plot(UrFigure *figure, const UrPaneInput *input, bool titled)
{
    UrPlot *plot = add_plot(figure, input->scene, _("Singular values"), titled);
    add_singular_values(plot, input);
    ur_plot_mark(plot,
                 (UrMark){UR_MARK_HORIZONTAL, .y = ur_db_from_power(input->scene->design.beta),
                          .label = "√β", .pen = {.ink = UR_INK_TEXT, .dash = UR_DASH_LONG}});
    ur_plot_limit_depth(plot, 140);
}

static void fill(UrFigure *figure, const UrPaneInput *input, size_t variant)
{
    const bool all = variant == ALL;
    const bool scored = ur_pane_row(input) >= 0;
    const bool has_listeners = ur_scene_has_listeners(input->scene);
    if (variant == SEPARATION && !has_separation(input)) {
        ur_figure_refuse(
            figure,
            has_listeners
                ? _("Separation needs two or more listeners, each with an input of their own.")
                : _("Separation needs matrix mode, and at least two microphones "
                    "with a response from every loudspeaker."));
        return;
    }
    if (variant == SINGULAR_VALUES && has_listeners) {
        ur_figure_refuse(figure,
                         _("Singular values show where β acts, and the causal inverse has no β."));
        return;
    }
    if ((variant == MAGNITUDE || variant == SEPARATION) && ur_pane_require_row(figure, input) < 0)
        return;
    ur_figure_describe_filter(figure, input);
    if (variant != SINGULAR_VALUES)
        ur_figure_describe(figure, "%s", _("smoothed over 1/12 octave"));
    if ((all || variant == GAIN) && ur_scene_mode(input->scene) == UR_MODE_MATRIX)
        ur_figure_describe(figure, _("filter of loudspeaker %zu"), input->speaker + 1);

    if (variant == MAGNITUDE || (all && scored))
        add_heard_plot(figure, input, false, all);
    if (variant == GAIN || all)
        add_gain_plot(figure, input, all);
    if (variant == SEPARATION || (all && scored && has_separation(input)))
        add_heard_plot(figure, input, true, all);
    if (variant == SINGULAR_VALUES || (all && !has_listeners))
        add_singular_plot(figure, input, all);
}

const UrPane ur_pane_frequency = {
    .id = "frequency",
    .title = N_("Frequency"),
    .help =
        N_("What the filter does at each frequency. The causal inverse aims for the target; the "
           "others give up where a singular value of the model falls below √β."),
    .variants = (const UrPaneVariant[]){{"magnitude", N_("Magnitude")},
                                        {"gain", N_("Filter gain")},
                                        {"separation", N_("Separation")},
                                        {"singular-values", N_("Singular values")},
                                        {"all", N_("All together")},
                                        {NULL}},
    .needs = UR_NEEDS_RESULT,
    .per_pair = true,
    .fill = fill,
};
