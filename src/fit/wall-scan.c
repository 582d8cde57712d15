#include "fit/wall-scan.h"

#include <string.h>

#include "fit/descent.h"

#define SUSPECT_LOSS 0.25 /* nepers: an absorption of 0.4 */
#define TRIAL_LOSS 0.4    /* at most, so that a moved wall has echoes to match */
#define REACH_IN_TOLERANCES 10.0
#define FARTHEST_M 1.0
#define STEP_M 0.03    /* under an eighth of the shortest wavelength compared */
#define LEAST_GAIN 8.0 /* the fall in cost that a move needs */
#define FLOOR 0.1

enum { LOWEST_BAND = 1, HIGHEST_BAND = 4 };

static double loss_of(const UrProblem *problem, int wall)
{
    return problem->values[ur_loss_at(HIGHEST_BAND, wall)];
}

/* Long enough for every wall's first echo. */
static UrDescent begin_scan(UrProblem *problem)
{
    const UrVector size = problem->model->room.size;
    double spans[UR_BAND_COUNT] = {0};
    for (int band = LOWEST_BAND; band <= HIGHEST_BAND; band++)
        spans[band] = 1.5 * fmax(size.x, fmax(size.y, size.z)) / problem->values[UR_AT_SPEED] +
                      2 / ur_band_centre_hz(band);
    return ur_descent_begin(problem, spans, FLOOR);
}

static void scan_wall(UrDescent *descent, int wall)
{
    UrProblem *problem = descent->problem;
    const size_t bytes = problem->count * sizeof *problem->values;
    const UrUnknown *unknown = &problem->unknowns[UR_AT_WALLS + wall];
    const int steps = (int)(fmin(REACH_IN_TOLERANCES * unknown->tolerance, FARTHEST_M) / STEP_M);
    const double relief = ur_problem_is_locked(problem, UR_LOCK_ABSORPTION)
                              ? 0
                              : fmax(0, loss_of(problem, wall) - TRIAL_LOSS);
    g_autofree double *origin = g_memdup2(problem->values, bytes);
    g_autofree double *trial = g_malloc(bytes);
    double least = descent->cost - LEAST_GAIN;
    for (int step = -steps; step <= steps && !ur_progress_cancelled(problem->progress); step++) {
        memcpy(trial, origin, bytes);
        trial[UR_AT_WALLS + wall] = unknown->start + step * STEP_M;
        for (int band = 0; band < UR_BAND_COUNT; band++)
            trial[ur_loss_at(band, wall)] -= relief;
        ur_problem_confine(problem, trial);
        const double cost = ur_descent_try(descent, trial);
        if (cost < least) {
            memcpy(problem->values, trial, bytes);
            descent->cost = least = cost;
        }
    }
}

void ur_scan_walls(UrProblem *problem)
{
    g_auto(UrDescent) descent = begin_scan(problem);
    for (int wall = 0; wall < UR_WALL_COUNT && descent.band_count > 0; wall++)
        if (ur_problem_is_locked(problem, UR_LOCK_ABSORPTION) ||
            loss_of(problem, wall) > SUSPECT_LOSS)
            scan_wall(&descent, wall);
}
