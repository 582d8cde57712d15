/* What sound passes through: the inputs, the filters, the loudspeakers, the room, the microphones.
 */
#pragma once

#include "study/result.h"
#include "system/notes.h"

typedef struct {
    UrMode mode;
    UrSignals *filters; /* loudspeakers × inputs */
    double latency;     /* s from an input to its peak at the microphone */

    /* The room that the scene is scored against, without the scoring band, and without a synthetic
     * room's source pulse and noise. NULL unless asked for. */
    UrTruth *room;

    UrVerdict verdict;
    char *judgement; /* the verdict and its scores in words, or why there is none */
} UrChain;

/* The scene without what only a measurement or a score has: the scoring band, and the stand-in's
 * source pulse and noise. */
UrScene *ur_scene_as_heard(const UrScene *scene);
/* What the inputs belong to, translated: "one for each microphone". */
const char *ur_inputs_phrase(const UrScene *scene);

/* Fails as ur_pipeline_filters does. Filters that cannot be scored get UR_VERDICT_UNKNOWN. */
UrChain *ur_chain_new(const UrScene *scene, bool with_room, const UrProgress *progress,
                      GError **error);
void ur_chain_free(UrChain *chain);

/* Resamples the filters, keeping their gain. Adds latency if pre-ringing would be cut off. */
bool ur_chain_set_rate(UrChain *chain, int rate, GError **error);

/* Adds a sentence if the filters were not designed to play together. */
void ur_chain_note_mode(const UrChain *chain, GStrvBuilder *notes);
/* Adds one if the scene's rate is too low for music. */
void ur_note_lost_treble(const UrScene *scene, GStrvBuilder *notes);
/* A translated sentence that says which room is heard. */
const char *ur_chain_room_sentence(UrAgainst against);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(UrChain, ur_chain_free)
