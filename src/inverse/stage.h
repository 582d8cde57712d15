/* The steps from a scene to its scores, as flags. Each key of a scene names the stages that read
 * it, and scene/stages.h says which stage reads which. A stage comes after all that it reads. */
#pragma once

typedef enum {
    /* These compute nothing. They stand for keys that several stages may read. */
    UR_STAGE_POINTS = 1 << 0,
    UR_STAGE_ROOM = 1 << 1,
    UR_STAGE_MODE = 1 << 2,
    UR_STAGE_DELAY = 1 << 3,

    UR_STAGE_MODEL = 1 << 4,
    UR_STAGE_STAND_IN = 1 << 5,
    UR_STAGE_RECORDINGS = 1 << 6,
    UR_STAGE_PREPARE = 1 << 7, /* the three steps of a UrInverse */
    UR_STAGE_SOLVE = 1 << 8,
    UR_STAGE_FILTERS = 1 << 9,
    UR_STAGE_TRUTH = 1 << 10,
    UR_STAGE_TRUTH_SPECTRA = 1 << 11,
    UR_STAGE_PREVIEW = 1 << 12, /* the scores, without the designs that leave a microphone out */
    UR_STAGE_SCORE = 1 << 13,
    UR_STAGE_SWEET_SPOT = 1 << 14,
} UrStage;

enum { UR_STAGE_COUNT = 15 };
