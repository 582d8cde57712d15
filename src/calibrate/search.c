#include "calibrate/search.h"

#include <glib/gi18n.h>
#include <string.h>

#include "calibrate/descent.h"
#include "calibrate/wall-scan.h"
#include "core/decibel.h"

#define SHORTEST_SPAN_S 0.003
#define LOWEST_SOURCE_HZ 40
#define QUIETEST_SOURCE_DB (-100.0)
/* Absorption by band is slower to simulate and easier to overfit, so it has to earn its place. */
#define GAIN_FOR_EACH_LOSS 2.0

typedef struct {
    double cycles; /* of each band's centre, after the direct sound */
    double floor;  /* as for ur_band_fit_weigh */
    int steps;
    bool scans_walls; /* first */
} Stage;

static const Stage stages[] = {
    {4, 0.1, 4},   {6, 0.1, 4},   {10, 0.05, 4, true}, {16, 0.05, 4},   {26, 0.03, 4, true},
    {42, 0.02, 4}, {70, 0.01, 4}, {130, 0.005, 4},     {300, 0.003, 5},
};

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
    const double needed = GAIN_FOR_EACH_LOSS * UR_WALL_COUNT * (problem->band_count - 1);
    const double cost = descent->cost;
    ur_problem_untie_bands(problem);
    ur_descent_run(descent, steps);
    if (descent->cost > cost - needed) {
        memcpy(problem->values, tied, problem->count * sizeof *tied);
        descent->cost = ur_descent_try(descent, tied);
    }
}

/* The bands' sources, faded into one another. */
static double complex source_at(const UrDescent *descent, double frequency_hz)
{
    double complex sum = 0;
    double weight = 1e-30;
    for (int band = 0; band < UR_BAND_COUNT; band++) {
        const double shape =
            ur_subband_gain(band, frequency_hz, descent->problem->scene->simulation.rate);
        if (descent->bands[band] && shape > 0) {
            sum += shape * shape * ur_band_fit_source(descent->bands[band], frequency_hz);
            weight += shape * shape;
        }
    }
    return sum / weight;
}

static double round_to_tenth(double value)
{
    return round(value * 10) / 10;
}

static void read_source(const UrDescent *descent, UrSourceFilter *source)
{
    enum { SUBSTEPS = 8 }; /* so that no turn of phase is missed */
    const double top = ur_subband_top_hz(descent->problem->scene->simulation.rate);
    double phase = 0, loudest = -INFINITY;
    size_t count = 0;
    for (int hz = LOWEST_SOURCE_HZ, last = hz; hz < top; last = hz, hz += MAX(10, hz / 16)) {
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
    source->frequencies.count = source->gain_db.count = source->phase.count = count;
}

bool ur_search(UrProblem *problem, UrSourceFilter *source, double share, GError **error)
{
    const size_t count = G_N_ELEMENTS(stages);
    for (size_t i = 0; i < count; i++) {
        /* Later stages take longer. */
        const double done = pow((double)i / (double)(count + 1), 2);
        if (!ur_progress_step(
                problem->progress, share * done,
                i < count / 2 ? _("Matching the first echoes") : _("Matching later echoes"), error))
            return false;
        if (stages[i].scans_walls)
            ur_scan_walls(problem);
        g_auto(UrDescent) descent = begin_stage(problem, &stages[i]);
        ur_descent_run(&descent, stages[i].steps);
        if (i + 1 < count)
            continue;
        if (!ur_progress_step(problem->progress, share * 0.8,
                              _("Fitting absorption in each octave"), error))
            return false;
        if (!isfinite(descent.cost))
            return ur_fail(error, UR_ERROR_INVALID,
                           _("The fit broke down: the source’s filter cannot be found from these "
                             "recordings."));
        if (!ur_problem_is_locked(problem, UR_LOCK_ABSORPTION))
            try_absorption_by_band(&descent, stages[i].steps);
        if (!ur_problem_is_locked(problem, UR_LOCK_SOURCE))
            read_source(&descent, source);
    }
    return ur_progress_step(problem->progress, share, _("Weighing what is left unexplained"),
                            error);
}
