/* What sound passes through: M inputs, the filters, L loudspeakers, the room, M microphones. */
#pragma once

#include "study/against.h"
#include "system/notes.h"

typedef struct {
    UrMode mode;
    UrSignals *filters; /* L outputs, M inputs */
    double latency;     /* s from an input to its peak at the microphone */

    /* The room that the scene is scored against, without the scoring band, and without a synthetic
     * room's source pulse and noise. NULL unless asked for. */
    UrTruth *room;
} UrChain;

/* Fails as the pipeline does. */
UrChain *ur_chain_new(const UrScene *scene, bool with_room, const UrProgress *progress,
                      GError **error);
void ur_chain_free(UrChain *chain);

/* Resamples the filters, keeping their gain. Adds latency if pre-ringing would be cut off. */
bool ur_chain_set_rate(UrChain *chain, int rate, GError **error);

/* Adds a sentence if the filters were not designed to play together. */
void ur_chain_note_mode(const UrChain *chain, GStrvBuilder *notes);
/* A translated sentence that says which room is heard. */
const char *ur_chain_room_sentence(UrAgainst against);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(UrChain, ur_chain_free)
