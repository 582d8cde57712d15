/* What every method of inversion offers. It works in three steps, so that a slider repeats only
 * those that read its key. */
#pragma once

#include "inverse/design.h"
#include "inverse/stage.h"
#include "room/setup.h"

/* The filters' inputs, and who hears them. Positions count from the room's centre. */
typedef struct {
    bool is_for_speakers; /* an input for each main loudspeaker, not for each listener */
    size_t input_count, listener_count;
    size_t own_speakers[UR_MAX_POINTS]; /* for each input: the one that plays it with no filter */
    UrListeningBall listeners[UR_MAX_POINTS];
    UrCausalRole roles[UR_MAX_POINTS]; /* for each loudspeaker */
} UrRouting;

typedef struct {
    const UrDesign *design;
    const UrLearned *learned;
    const UrSetup *setup;
    const UrRouting *routing;
    size_t length, delay; /* of the filters, in samples */
    UrTone tone;
    UrToneCurve curve; /* by which the target differs from that tone */

    /* Each is NULL unless the inverse reads its stage. */
    const UrSignals *model;
    const UrSignals *recordings;
    const bool *present; /* for each of their channels; NULL if all are */

    bool overwrite; /* the step may reuse the memory of the value before it */
    const UrProgress *progress;
} UrInverseInput;

/* What scoring needs of an inverse that designs for listeners, and perhaps from recordings. */
typedef struct {
    /* The filters, as if that microphone had recorded nothing. */
    UrSignals *(*design_without)(const UrInverseInput *input, const void *prepared,
                                 size_t microphone);
    /* Synthetic responses at a point, drawn from what is known of it: 1 × loudspeakers. */
    UrSignals *(*draw)(const UrInverseInput *input, const void *prepared, UrVector point,
                       const UrTransducer *pattern, guint32 seed);
    /* The sample at which an input is due at a point. */
    double (*due)(const UrInverseInput *input, const void *prepared, size_t index, UrVector point);
} UrForListeners;

/* Each step returns a value of core/shared.h, or NULL if it is cancelled. */
typedef struct {
    unsigned prepare_reads; /* UrStage */
    void *(*prepare)(const UrInverseInput *input);
    /* The inverse, loudspeakers × inputs. It is circular: the second half is negative time. Where
     * this is NULL, `finish` gets the prepared value. */
    UrSignals *(*solve)(const UrInverseInput *input, void *prepared);
    /* The filters that can be played. */
    UrSignals *(*finish)(const UrInverseInput *input, void *solved);
    const UrForListeners *for_listeners; /* NULL if it designs for the microphones */
} UrInverse;

extern const UrInverse ur_windowed_inverse, ur_robust_inverse, ur_causal_inverse;

/* What the causal inverse is told, but for the model. It points into `input`. */
UrFieldSetup ur_field_setup(const UrInverseInput *input);
