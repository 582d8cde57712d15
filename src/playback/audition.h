/* One sound three ways, for comparing by ear. At one microphone, as in matched DR: the sound from
 * one loudspeaker unfiltered, against the sound through the filters. */
#pragma once

#include "core/progress.h"
#include "playback/demo-sound.h"
#include "scene/scene.h"

typedef enum { UR_VERSION_DRY, UR_VERSION_ROOM, UR_VERSION_FILTERED, UR_VERSION_COUNT } UrVersion;

enum { UR_AUDITION_SECONDS = 120 }; /* of a longer file, the rest is left out */

typedef struct {
    const char *path; /* an audio file, whose channels are mixed; NULL for `sound` */
    UrDemoSound sound;
    size_t
        speaker; /* from 0; where inputs belong to microphones or listeners, the nearest is taken */
    size_t microphone;
    bool is_binaural; /* where there is a head; see playback/binaural.h */
} UrAuditionRequest;

typedef struct {
    /* One channel each, or two for a head; at the scene's rate, equally long, equally loud, aligned
     * and unclipped. */
    UrSignals *versions[UR_VERSION_COUNT];
    UrAgainst against;
    char **notes; /* translated sentences: what is heard, and where */
} UrAudition;

/* Also fails on a silent sound, and where a loudspeaker that is needed was not measured. */
UrAudition *ur_audition_new(const UrScene *scene, const UrAuditionRequest *request,
                            const UrProgress *progress, GError **error);
void ur_audition_free(UrAudition *audition);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(UrAudition, ur_audition_free)
