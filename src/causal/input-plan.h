/* What the filters of one input are to achieve, and what each loudspeaker may do for it. */
#pragma once

#include "causal/design.h"
#include "causal/field-state.h"

/* More add little, and the cost grows with the square of their number. */
enum { UR_MAX_PLAYERS = 24 };

/* How closely a tone is held, which costs clarity. */
typedef struct {
    /* Early reflections do clarity no harm, so they count for only this much of an error, and the
     * filters spend their freedom on later ones. The less they count, the more they colour. */
    double early_weight;
    double octaves; /* the finest detail that levelling corrects; finer detail rings for longer */
    int rounds;     /* of the last levelling */
} UrToneStrictness;

/* A loudspeaker that plays the input. */
typedef struct {
    size_t speaker;
    size_t start; /* its filter is zero before this sample */
    /* From 0 to 1: how freely it may be used, and how far it may be raised. */
    double share[UR_MAX_NODES], boost_share[UR_MAX_NODES];
    /* The weight on its filter's power, or for the input's own on its distance from plain. */
    double effort[UR_MAX_NODES];
} UrPlayer;

typedef struct {
    const UrSoundField *field;
    const UrCausalSettings *settings;
    size_t input;
    size_t first_listener, end_listener; /* these should hear it, and the rest nothing */

    size_t player_count;
    UrPlayer players[UR_MAX_PLAYERS]; /* the input's own loudspeaker comes first */
    size_t start;                     /* the earliest of their starts */
    size_t plain_delay;               /* samples that bring its own direct sound on time */

    /* Tone. Both powers are smooth and positive. */
    double room_power[UR_MAX_NODES], mean_power; /* of its own loudspeaker played plain */
    double target_power[UR_MAX_NODES];
    UrToneStrictness strictness;
    double detail[UR_MAX_NODES]; /* the room's finer structure, where its tone is kept; else 1 */
    double share[UR_MAX_NODES];  /* from 1 where the output is levelled, to 0 where it is left */
    double complex target[UR_MAX_NODES];
    double complex equaliser[UR_MAX_NODES]; /* what "plain" means for its own loudspeaker */

    double own_variance[UR_MAX_NODES];
    double fallback[UR_MAX_NODES]; /* from 0 to 1: how far it is better left plain */
} UrInputPlan;

/* Free with g_free. */
UrInputPlan *ur_input_plan_new(const UrSoundField *field, const UrCausalSettings *settings,
                               size_t input);
