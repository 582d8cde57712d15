/* Calibration as a least-squares problem: the recordings to match, and the numbers to find. */
#pragma once

#include "core/bands.h"
#include "recordings/recordings.h"

/* Where each unknown lies among a problem's values. Points and pairs follow these. */
enum {
    UR_AT_WALLS = 0,                /* m, in the scene's frame */
    UR_AT_SPEED = UR_WALL_COUNT,    /* m/s */
    UR_AT_LOSSES = UR_AT_SPEED + 1, /* nepers at each reflection, by band and then wall */
    UR_AT_POINTS = UR_AT_LOSSES + UR_BAND_COUNT * UR_WALL_COUNT,
};

#define UR_MIN_LOSS 0.001
#define UR_MAX_LOSS 3.0

typedef struct {
    size_t pair;      /* microphone * speakers + speaker */
    UrSubbands bands; /* scaled to a common energy */
    double arrival;   /* s, by the positions given */
    /* Among the values: two points, a signed gain, and the seconds by which the recording is late.
     */
    size_t speaker_at, microphone_at, gain_at, latency_at;
} UrObservation;

typedef struct {
    double start;     /* as the scene gives it */
    double tolerance; /* how far from there it is likely to be */
    int slot; /* among the free unknowns, or -1 if locked. Those that share one move as one. */
} UrUnknown;

typedef struct {
    const UrScene *scene;
    const UrProgress *progress; /* once that is cancelled, all work on the problem gives nonsense */
    int band_count;
    double horizon; /* s after emission: as far as images can be counted one by one */
    size_t observation_count;
    UrObservation *observations;
    size_t count, slot_count;
    UrUnknown *unknowns;
    double *values;
} UrProblem;

/* For the pairs marked in `fitted`. The scene must outlive it. Each wall starts with one unknown
 * for all of its bands. Fails if the room is too narrow for its images to be counted. */
UrProblem *ur_problem_new(const UrScene *scene, const UrRecordings *recordings, const bool *fitted,
                          const UrProgress *progress, GError **error);
void ur_problem_free(UrProblem *problem);

static inline size_t ur_loss_at(int band, int wall)
{
    return UR_AT_LOSSES + (size_t)(band * UR_WALL_COUNT + wall);
}

size_t ur_point_at(const UrScene *scene, UrPointKind kind, size_t index);
bool ur_problem_is_locked(const UrProblem *problem, UrLock lock);

/* Gives every band of every wall an unknown of its own. */
void ur_problem_untie_bands(UrProblem *problem);
/* Moves `values` back to what a scene can hold: losses in range, and points in the room. */
void ur_problem_confine(const UrProblem *problem, double *values);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(UrProblem, ur_problem_free)
