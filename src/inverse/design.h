/* The two parts of a scene that an inverse reads, besides the room and its points. */
#pragma once

#include "causal/design.h"
#include "core/bands.h"
#include "inverse/solve.h"

typedef enum { UR_METHOD_WINDOWED, UR_METHOD_ROBUST, UR_METHOD_CAUSAL } UrMethod;

typedef enum {
    UR_KNOWLEDGE_AUTO, /* both if the scene has measurements, otherwise the model */
    UR_KNOWLEDGE_MODEL,
    UR_KNOWLEDGE_RECORDINGS,
    UR_KNOWLEDGE_BOTH,
} UrKnowledge;

typedef struct {
    UrMethod method;
    UrMode mode;
    double beta;
    double delay;          /* s */
    double tau;            /* s; NaN for no window */
    int filter_length;     /* samples; 0 for as long as the simulation */
    double position_error; /* of the model, m */
    double speed_error;    /* of the model, as a fraction of c */
    double band[2];        /* Hz; outside it the filter is a plain delay. NaN: everywhere. */
    double max_boost_db;

    UrCausalInputs inputs;
    UrKnowledge knowledge;
    double drift;  /* K */
    char **target; /* NULL for the room's tone; else "flat", or the absolute path of a curve */
    double bass_shelf_db;
    double tilt; /* dB for each octave */
} UrDesign;

/* What calibration found out, besides the room's geometry and walls. */
typedef struct {
    UrSourceFilter source;
    /* Sound that the model lacks, against the model's own power. NaN for none. */
    double unexplained_db[UR_BAND_COUNT];
    /* Seconds in which the share of the model's echoes that is real falls by e. NaN for never. */
    double trust_time[UR_BAND_COUNT];
    bool is_poor; /* the fit did not match the recordings */
} UrLearned;
