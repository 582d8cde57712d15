#include "fit/descent.h"

#include <lapacke.h>
#include <string.h>

#include "core/parallel.h"

#define LOSS_STEP_TOLERANCE 0.15 /* nepers, from one octave to the next */
#define DIRECTIVITY_STEP_TOLERANCE_DB 1.0
#define GAIN_TOLERANCE 0.5
#define CAUCHY_SCALE 2.5 /* tolerances */
#define CONVERGED 0.3    /* a fall in the cost, in which one standard deviation counts 1 */

typedef struct {
    size_t size;
    double *matrix, *gradient;
} Equations;

static Equations equations_new(size_t size)
{
    return (Equations){size, g_new0(double, size *size), g_new0(double, size)};
}

static void equations_clear(Equations *equations)
{
    g_free(equations->matrix);
    g_free(equations->gradient);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Equations, equations_clear)

/* On one slot's value less the other's; -1 stands for a constant. Returns its cost. */
static double add_gaussian_prior(Equations *equations, int slot, int other, double deviation,
                                 double tolerance)
{
    const double precision = 1 / (tolerance * tolerance);
    const int slots[] = {slot, other};
    const double signs[] = {1, -1};
    for (int i = 0; equations && i < 2; i++) {
        if (slots[i] < 0)
            continue;
        equations->gradient[slots[i]] -= signs[i] * precision * deviation;
        for (int j = 0; j < 2; j++)
            if (slots[j] >= 0)
                equations->matrix[slots[i] * equations->size + slots[j]] +=
                    signs[i] * signs[j] * precision;
    }
    return precision * deviation * deviation;
}

/* Heavy tails allow for a value that was simply mismeasured. For the equations it is a Gaussian
 * prior, reweighted at each step. */
static double add_cauchy_prior(Equations *equations, const UrUnknown *unknown, double value)
{
    const double deviation = value - unknown->start;
    const double widening = 1 + pow(deviation / (CAUCHY_SCALE * unknown->tolerance), 2);
    add_gaussian_prior(equations, unknown->slot, -1, deviation,
                       unknown->tolerance * sqrt(widening));
    return CAUCHY_SCALE * CAUCHY_SCALE * log(widening);
}

/* An unknown changes about as much as its like in the octave below. */
static double add_smoothness(const UrUnknown *unknowns, const double *values, size_t at,
                             size_t below, double tolerance, Equations *equations)
{
    const double step = values[at] - unknowns[at].start - (values[below] - unknowns[below].start);
    return add_gaussian_prior(equations, unknowns[at].slot, unknowns[below].slot, step, tolerance);
}

/* Each unknown stays near its start, and changes are smooth across the octaves.
 * `equations` may be NULL. */
static double add_priors(const UrProblem *problem, const double *values, Equations *equations)
{
    const UrUnknown *unknowns = problem->unknowns;
    double cost = 0;
    for (size_t at = 0; at < problem->count; at++)
        cost += add_cauchy_prior(equations, &unknowns[at], values[at]);
    for (size_t at = ur_loss_at(1, 0); at < UR_AT_POINTS; at++)
        cost += add_smoothness(unknowns, values, at, at - UR_WALL_COUNT, LOSS_STEP_TOLERANCE,
                               equations);
    for (size_t at = problem->patterns_at; at < problem->patterns_end; at++)
        if ((at - problem->patterns_at) % UR_PATTERN_UNKNOWNS > UR_AT_DIRECTIVITY)
            cost += add_smoothness(unknowns, values, at, at - 1, DIRECTIVITY_STEP_TOLERANCE_DB,
                                   equations);
    return cost;
}

typedef struct {
    const UrDescent *descent;
    const double *values;
    double floor;
    double costs[UR_BAND_COUNT];
    Equations equations[UR_BAND_COUNT];
} Job;

static void weigh_band(size_t task, void *data)
{
    const Job *job = data;
    ur_band_fit_weigh(job->descent->bands[task], job->values, job->floor);
}

static void try_band(size_t task, void *data)
{
    Job *job = data;
    job->costs[task] = ur_band_fit_try(job->descent->bands[task], job->values);
}

static void linearise_band(size_t task, void *data)
{
    Job *job = data;
    Equations *equations = &job->equations[task];
    *equations = equations_new(job->descent->problem->slot_count);
    ur_band_fit_add_equations(job->descent->bands[task], job->values, equations->matrix,
                              equations->gradient);
}

double ur_descent_try(const UrDescent *descent, const double *values)
{
    Job job = {descent, values};
    ur_parallel_for(descent->band_count, try_band, &job);
    double cost = add_priors(descent->problem, values, NULL);
    for (size_t task = 0; task < descent->band_count; task++)
        cost += job.costs[task];
    return cost;
}

/* Sets each gain by linear regression, since small steps cannot cross zero to the other polarity.
 */
static void match_gains(const UrDescent *descent)
{
    UrProblem *problem = descent->problem;
    for (size_t i = 0; i < problem->observation_count; i++) {
        double cross = 0, power = 0;
        for (size_t band = 0; band < descent->band_count; band++)
            ur_band_fit_add_match(descent->bands[band], i, &cross, &power);
        if (!(power > 0) || cross == 0)
            continue;
        const size_t at = problem->observations[i].gain_at;
        const bool flips = cross < 0 && !ur_problem_is_locked(problem, UR_LOCK_POLARITY);
        const bool has_source = !ur_problem_is_locked(problem, UR_LOCK_SOURCE);
        const double ratio = fabs(cross) / power;
        problem->values[at] *= (flips ? -1 : 1) * (has_source ? CLAMP(ratio, 0.7, 1.4) : ratio);
        problem->unknowns[at].start = problem->values[at];
        problem->unknowns[at].tolerance = GAIN_TOLERANCE * fabs(problem->values[at]);
    }
}

/* A common factor in the gains cannot be told from the source's level, so their mean is kept 1. */
static void normalise_gains(UrProblem *problem)
{
    double mean = 0;
    for (size_t i = 0; i < problem->observation_count; i++)
        mean += fabs(problem->values[problem->observations[i].gain_at]) /
                (double)problem->observation_count;
    for (size_t i = 0; i < problem->observation_count; i++)
        problem->values[problem->observations[i].gain_at] /= mean;
}

UrDescent ur_descent_begin(UrProblem *problem, const double spans[UR_BAND_COUNT], double floor)
{
    if (!ur_problem_is_locked(problem, UR_LOCK_SOURCE))
        normalise_gains(problem);
    UrDescent descent = {problem};
    for (int band = problem->octaves.end - 1; band >= problem->octaves.first; band--) {
        UrBandFit *fit = spans[band] > 0 ? ur_band_fit_new(problem, band, spans[band]) : NULL;
        if (fit)
            descent.bands[descent.band_count++] = fit;
    }
    Job job = {&descent, problem->values, floor};
    ur_parallel_for(descent.band_count, weigh_band, &job);
    match_gains(&descent);
    descent.cost = ur_descent_try(&descent, problem->values);
    return descent;
}

void ur_descent_clear(UrDescent *descent)
{
    while (descent->band_count > 0)
        ur_band_fit_free(descent->bands[--descent->band_count]);
}

/* An active set: freezes each unknown whose gradient points out of its range. */
static void hold_at_limits(const UrProblem *problem, Equations *equations)
{
    g_autofree bool *can_move = g_new0(bool, equations->size);
    for (size_t at = 0; at < problem->count; at++) {
        const int slot = problem->unknowns[at].slot;
        if (slot < 0)
            continue;
        const double value = problem->values[at];
        double limits[2];
        ur_problem_limits(problem, at, limits);
        can_move[slot] |= equations->gradient[slot] < 0 ? value > limits[0] : value < limits[1];
    }
    for (size_t slot = 0; slot < equations->size; slot++)
        if (!can_move[slot])
            equations->matrix[slot * (equations->size + 1)] *= 1e12;
}

static Equations linearise(const UrDescent *descent)
{
    const UrProblem *problem = descent->problem;
    Job job = {descent, problem->values};
    ur_parallel_for(descent->band_count, linearise_band, &job);
    Equations sum = equations_new(problem->slot_count);
    for (size_t task = 0; task < descent->band_count; task++) {
        for (size_t i = 0; i < sum.size * sum.size; i++)
            sum.matrix[i] += job.equations[task].matrix[i];
        for (size_t i = 0; i < sum.size; i++)
            sum.gradient[i] += job.equations[task].gradient[i];
        equations_clear(&job.equations[task]);
    }
    add_priors(problem, problem->values, &sum);
    hold_at_limits(problem, &sum);
    return sum;
}

/* Returns the fall in cost that the equations predict; NaN if they cannot be solved. */
static double find_step(const UrProblem *problem, const Equations *equations, double damping,
                        double *values)
{
    const size_t size = equations->size;
    g_autofree double *matrix = g_memdup2(equations->matrix, size * size * sizeof *matrix);
    g_autofree double *step = g_memdup2(equations->gradient, size * sizeof *step);
    for (size_t slot = 0; slot < size; slot++)
        matrix[slot * (size + 1)] *= 1 + damping;
    if (LAPACKE_dposv(LAPACK_COL_MAJOR, 'L', (int)size, 1, matrix, (int)size, step, (int)size) != 0)
        return NAN;
    for (size_t at = 0; at < problem->count; at++) {
        const UrUnknown *unknown = &problem->unknowns[at];
        const double longest = 3 * unknown->tolerance;
        values[at] = problem->values[at];
        if (unknown->slot >= 0)
            values[at] += CLAMP(step[unknown->slot], -longest, longest);
    }
    ur_problem_confine(problem, values);
    double predicted = 0;
    for (size_t slot = 0; slot < size; slot++)
        predicted += step[slot] * equations->gradient[slot];
    return predicted;
}

/* Returns whether it moved. Either way the last trial is of the problem's values. */
static bool take_step(UrDescent *descent, double *damping)
{
    UrProblem *problem = descent->problem;
    g_auto(Equations) equations = linearise(descent);
    g_autofree double *values = g_new(double, problem->count);
    for (; *damping < 10 && !ur_progress_cancelled(problem->progress);
         *damping = fmax(*damping * 10, 1e-2)) {
        const double predicted = find_step(problem, &equations, *damping, values);
        if (predicted < CONVERGED)
            break;
        const double cost = isfinite(predicted) ? ur_descent_try(descent, values) : INFINITY;
        if (cost < descent->cost) {
            memcpy(problem->values, values, problem->count * sizeof *values);
            descent->cost = cost;
            *damping /= 10;
            return true;
        }
    }
    ur_descent_try(descent, problem->values);
    return false;
}

void ur_descent_run(UrDescent *descent, int most_steps)
{
    double damping = 1e-4;
    for (int step = 0; step < most_steps; step++) {
        const double before = descent->cost;
        if (!take_step(descent, &damping) || before - descent->cost < CONVERGED)
            break;
    }
}
