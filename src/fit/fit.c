/* The misfit of a waveform has a local minimum at every wavelength. So the fit starts with a few
 * cycles of each band, where only one is near, and lengthens its windows as the model improves. */
#include "fit/fit.h"

#include <string.h>

#include "core/decibel.h"
#include "fit/aim-scan.h"
#include "fit/wall-scan.h"

#define SHORTEST_SPAN_S 0.003
#define LOWEST_SOURCE_HZ 40
#define QUIETEST_SOURCE_DB (-100.0)
/* Absorption by band is slower to simulate and easier to overfit, so each further
 * unknown must lower the cost by this much (Akaike's criterion). */
#define GAIN_FOR_EACH_LOSS 2.0

typedef struct {
    double cycles; /* of each band's centre, after the direct sound */
    double floor;  /* as for ur_band_fit_weigh */
    int steps;
    bool scans; /* walls and aims, before its steps */
} Stage;

static const Stage stages[] = {
    {4, 0.1, 4},   {6, 0.1, 4},   {10, 0.05, 4, true}, {16, 0.05, 4},   {26, 0.03, 4, true},
    {42, 0.02, 4}, {70, 0.01, 4}, {130, 0.005, 4},     {300, 0.003, 5},
};

bool ur_fit_points_are_joined(const UrFitModel *model, size_t point, size_t other)
{
    const UrTransducer *pattern = &model->patterns[point];
    return point == other || (pattern->kind == UR_PATTERN_AMBISONIC &&
                              ur_transducers_alike(pattern, &model->patterns[other]) &&
                              ur_distance(model->points[point], model->points[other]) == 0);
}

UrOctaveRange ur_fitted_octaves(const UrFitModel *model)
{
    UrOctaveRange range = {0, ur_subband_count(model->sampling.rate)};
    if (!(model->band[1] > 0))
        return range;
    /* The octaves' usual names, such as 63 Hz, are rounded. */
    while (range.end > 1 && ur_band_centre_hz(range.end - 1) > model->band[1] * 1.02)
        range.end--;
    while (range.first < range.end - 1 && ur_band_centre_hz(range.first) < model->band[0] / 1.02)
        range.first++;
    return range;
}

static UrDescent begin_stage(UrProblem *problem, const Stage *stage)
{
    double spans[UR_BAND_COUNT];
    for (int band = 0; band < UR_BAND_COUNT; band++) {
        const double span = stage->cycles / ur_band_centre_hz(band);
        spans[band] = span >= SHORTEST_SPAN_S ? span + SHORTEST_SPAN_S : 0;
    }
    return ur_descent_begin(problem, spans, stage->floor);
}

static void try_absorption_by_band(UrDescent *descent, int steps)
{
    UrProblem *problem = descent->problem;
    g_autofree double *tied = g_memdup2(problem->values, problem->count * sizeof *tied);
    const double needed =
        GAIN_FOR_EACH_LOSS * UR_WALL_COUNT * (problem->octaves.end - problem->octaves.first - 1);
    const double cost = descent->cost;
    ur_problem_untie_bands(problem);
    ur_descent_run(descent, steps);
    if (descent->cost > cost - needed) {
        memcpy(problem->values, tied, problem->count * sizeof *tied);
        descent->cost = ur_descent_try(descent, tied);
    }
}

/* The bands' source filters, cross-faded. */
static double complex source_at(const UrDescent *descent, double frequency_hz)
{
    double complex sum = 0;
    double weight = 1e-30;
    for (size_t band = 0; band < descent->band_count; band++)
        ur_band_fit_add_source(descent->bands[band], frequency_hz, &sum, &weight);
    return sum / weight;
}

static double round_to_tenth(double value)
{
    return round(value * 10) / 10;
}

/* Above a fitted band nothing is known, so the phase returns to whole turns within an octave. */
static void level_out(UrSourceFilter *source, size_t last)
{
    source->frequencies.values[last + 1] = 2 * source->frequencies.values[last];
    source->gain_db.values[last + 1] = source->gain_db.values[last];
    source->phase.values[last + 1] = 360 * round(source->phase.values[last] / 360) + 0.0;
}

static void read_source(const UrDescent *descent, UrSourceFilter *source)
{
    enum { SUBSTEPS = 8 }; /* so that no turn of phase is missed */
    const UrOctaveRange octaves = descent->problem->octaves;
    const int rate = descent->problem->model->sampling.rate;
    const bool ends_early = octaves.end < ur_subband_count(rate);
    const double top =
        ends_early ? G_SQRT2 * ur_band_centre_hz(octaves.end - 1) : ur_subband_top_hz(rate);
    const int bottom = LOWEST_SOURCE_HZ << octaves.first;
    double phase = 0, loudest = -INFINITY;
    size_t count = 0;
    for (int hz = bottom, last = hz; hz < top || count == 0; last = hz, hz += MAX(10, hz / 16)) {
        for (int i = 1; i <= SUBSTEPS; i++) {
            const double complex between =
                source_at(descent, last + (hz - last) * (double)i / SUBSTEPS);
            phase += remainder(carg(between) - phase, 2 * G_PI);
        }
        source->frequencies.values[count] = hz;
        source->phase.values[count] = round_to_tenth(phase * 180 / G_PI);
        source->gain_db.values[count] = ur_db_from_amplitude(cabs(source_at(descent, hz)) + 1e-30);
        loudest = fmax(loudest, source->gain_db.values[count++]);
    }
    for (size_t i = 0; i < count; i++)
        source->gain_db.values[i] =
            round_to_tenth(fmax(source->gain_db.values[i] - loudest, QUIETEST_SOURCE_DB));
    if (ends_early)
        level_out(source, count++ - 1);
    source->frequencies.count = source->gain_db.count = source->phase.count = count;
}

UrFitStatus ur_fit(UrFitModel *model, const UrSignals *recordings, UrFitPair *pairs, size_t count,
                   const UrProgress *progress)
{
    g_auto(UrProblem) problem = {model, progress};
    if (!ur_problem_init(&problem, recordings, pairs, count))
        return UR_FIT_TOO_NARROW;
    g_auto(UrDescent) descent = {0};
    const size_t last = G_N_ELEMENTS(stages) - 1;
    for (size_t i = 0; i <= last; i++) {
        /* Later stages take longer. */
        if (!ur_progress_step(progress, pow((double)i / (double)(last + 2), 2), NULL, NULL))
            return UR_FIT_CANCELLED;
        ur_descent_clear(&descent);
        problem.is_rough = i < last;
        if (stages[i].scans && !ur_problem_is_locked(&problem, UR_LOCK_WALLS))
            ur_scan_walls(&problem);
        descent = begin_stage(&problem, &stages[i]);
        if (stages[i].scans && model->fits_directivity)
            ur_scan_aims(&descent);
        ur_descent_run(&descent, stages[i].steps);
    }
    if (ur_progress_step(progress, 0.8, NULL, NULL) && descent.band_count > 1 &&
        !ur_problem_is_locked(&problem, UR_LOCK_ABSORPTION))
        try_absorption_by_band(&descent, stages[last].steps);
    if (ur_progress_cancelled(progress))
        return UR_FIT_CANCELLED;
    if (!isfinite(descent.cost))
        return UR_FIT_SINGULAR;

    if (!ur_problem_is_locked(&problem, UR_LOCK_SOURCE))
        read_source(&descent, &model->source);
    model->room = ur_problem_room(&problem, problem.values, &model->centre);
    memcpy(model->points, problem.values + UR_AT_POINTS, model->point_count * sizeof(UrVector));
    for (size_t i = 0; i < count; i++) {
        pairs[i].delay = problem.values[problem.observations[i].latency_at];
        model->patterns[pairs[i].speaker] =
            ur_problem_sender(&problem.observations[i], problem.values);
    }
    return UR_FIT_DONE;
}

double ur_fit_arrival(const UrFitModel *model, const UrFitPair *pair)
{
    return ur_distance(model->points[pair->speaker],
                       model->points[model->speaker_count + pair->microphone]) /
           model->room.speed;
}
