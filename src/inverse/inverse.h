/* What every method of inversion offers. It works in three steps, so that a slider repeats only
 * those that read its key. */
#pragma once

#include "inverse/design.h"
#include "inverse/stage.h"
#include "room/setup.h"

typedef struct {
    const UrDesign *design;
    const UrLearned *learned;
    const UrSetup *setup;
    size_t length, delay;   /* of the filters, in samples */
    const UrSignals *model; /* the simulated responses */
    bool overwrite;         /* the step may reuse the memory of the value before it */
    const UrProgress *progress;
} UrInverseInput;

/* Each step returns a value of core/shared.h, or NULL if it is cancelled. */
typedef struct {
    unsigned prepare_reads; /* UrStage */
    void *(*prepare)(const UrInverseInput *input);
    /* The inverse, loudspeakers × inputs. It is circular: the second half is negative time. */
    UrSignals *(*solve)(const UrInverseInput *input, void *prepared);
    /* The filters that can be played. */
    UrSignals *(*finish)(const UrInverseInput *input, UrSignals *inverse);
} UrInverse;

extern const UrInverse ur_windowed_inverse, ur_robust_inverse;
