/* A scene's measurements: loaded, resampled, averaged, aligned and ready to score against. */
#pragma once

#include "core/progress.h"
#include "core/signals.h"
#include "scene/scene.h"

/* Immutable and shared by reference. Pairs are in the order microphone * speakers + speaker. */
typedef struct {
    UrSignals *responses; /* at the scene's rate; sample 0 is emission; a lacking pair is silent */
    bool *present;        /* for each pair */
    UrSignals *pulse;     /* the source's pulse s(t): loaded, or estimated from the direct sound */
    size_t pulse_lead;    /* the sample of `pulse` that stands for time 0 */
    double latency;       /* s, removed from all pairs in common; NaN if none was */
    char **warnings;      /* translated sentences; NULL-terminated, never NULL */
    atomic_int references;
} UrRecordings;

UrRecordings *ur_recordings_ref(const UrRecordings *recordings);
void ur_recordings_unref(UrRecordings *recordings);

/* Keeps decoded files between calls. For one thread at a time. */
typedef struct UrRecordingCache UrRecordingCache;

UrRecordingCache *ur_recording_cache_new(void);
void ur_recording_cache_free(UrRecordingCache *cache);

/* Returns a reference. While nothing changes that they depend on, it is to the same
 * UrRecordings, at once. A file that cannot be used is skipped with a warning; this fails only
 * when no pair is left, or when cancelled. */
UrRecordings *ur_recordings_prepare(UrRecordingCache *cache, const UrScene *scene,
                                    const UrProgress *progress, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(UrRecordings, ur_recordings_unref)
G_DEFINE_AUTOPTR_CLEANUP_FUNC(UrRecordingCache, ur_recording_cache_free)
