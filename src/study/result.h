/* All that the pipeline works out for one scene. Immutable and shared by reference, so any thread
 * may read it. L is the number of loudspeakers and M of microphones. */
#pragma once

#include "study/playing.h"
#include "study/score.h"
#include "study/truth.h"

/* Values at the times start + n * step, in seconds. */
typedef struct {
    double start, step;
    size_t count;
    float *values;
} UrCurve;

/* What is plotted for one row of scores. */
typedef struct {
    /* Schroeder's integral in dB, both relative to the total energy before filtering. Time counts
     * from the direct arrival before, and from D after; so `decay_after` starts at -D. */
    UrCurve decay_before, decay_after;
} UrRowCurves;

typedef struct {
    UrScene *scene;
    UrSignals *responses; /* the model's: M × L */
    UrSignals *filters;   /* L × M */
    UrSignals *inverse;   /* the same, circular and not yet delayed; NULL if too large to keep */

    UrTruth *truth;
    UrSpectra *truth_spectra; /* NULL if too large to keep */

    /* Scalar mode: a row for each pair that the truth has, by loudspeaker, then microphone.
     * Matrix mode: a row for each microphone that it has every loudspeaker for. */
    size_t row_count;
    UrScore *scores;
    UrRowCurves *curves;
    char **warnings; /* translated sentences; NULL-terminated, never NULL */
    atomic_int references;
} UrResult;

/* Holds a copy of the scene and nothing else yet. */
UrResult *ur_result_new(const UrScene *scene);
UrResult *ur_result_ref(const UrResult *result);
void ur_result_unref(UrResult *result);

/* The sample of an output at which its direct sound is due. */
size_t ur_result_peak(const UrResult *result);
/* The truth, with a transform long enough to convolve it with the filters. */
UrRoomPaths ur_result_paths(const UrResult *result);
/* The spectrum at `microphone` when a row's own input is fed alone. */
UrSpectra *ur_result_heard(const UrResult *result, size_t row, size_t microphone);
/* An output as a signal. It takes over the spectrum's memory. */
UrSignals *ur_result_output(const UrResult *result, UrSpectra *heard);
/* The row of a pair (in matrix mode, of its microphone), or -1. */
int ur_result_find_row(const UrResult *result, size_t speaker, size_t microphone);

/* One channel each: what the paper's scores of a row compare. In matrix mode they are the sum over
 * loudspeakers and the sum over inputs. `arrival` gets the sample of the first direct sound. */
UrSignals *ur_result_before(const UrResult *result, size_t row, size_t *arrival);
UrSignals *ur_result_after(const UrResult *result, size_t row);

/* The model's response convolved with the source's pulse, limited to the same band as the truth,
 * and as long as the truth and aligned with it. One channel, not scaled to its level. */
UrSignals *ur_result_model_with_pulse(const UrResult *result, size_t speaker, size_t microphone);

/* The paper's local mean-squared error E_ms between that `model` and the truth, over intervals of
 * `interval` seconds, against the time from emission at which each starts. NaN where either is
 * silent. The caller frees `values`. */
UrCurve ur_result_local_error(const UrResult *result, size_t speaker, size_t microphone,
                              const UrSignals *model, double interval);

/* The same for any two signals. */
UrCurve ur_local_error(const float *model, const float *truth, size_t length, int rate,
                       double interval);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(UrResult, ur_result_unref)
