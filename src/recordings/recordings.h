/* A scene's measurements: loaded, resampled, averaged, aligned and ready to score against. */
#pragma once

#include "recordings/take.h"
#include "room/setup.h"
#include "scene/scene.h"

/* What was found out about one pair, and done to it. */
typedef struct {
    size_t speaker, microphone; /* from 0 */
    UrTake *take;               /* NULL if the scene has no measurement of this pair */
    double latency;             /* s, removed */
    double factor;              /* applied: the gain, negative if the polarity is reversed */

    /* Set only for a present pair, and measured after those corrections. */
    double lateness;     /* s by which its direct sound is later than the positions say */
    bool disagrees;      /* the lateness is more than an error of tape measurement explains */
    bool looks_reversed; /* its direct sound has the opposite sign to the others' */
    double level_db;     /* of its direct sound, allowing for distance, against the median pair */
} UrPairReport;

/* Whether a measured pair has a warning. */
static inline bool ur_pair_needs_attention(const UrPairReport *report)
{
    return report->disagrees || report->looks_reversed || report->take->warnings[0];
}

typedef enum {
    UR_PULSES_NONE,
    UR_PULSES_LOADED, /* the scene's anechoic recordings */
    UR_PULSES_SHOTS,  /* the direct sound of one pair's shots, whose names give angles */
} UrPulseOrigin;

/* The source's pulse in each direction. */
typedef struct {
    UrPulseOrigin origin;
    size_t count;      /* 0 for UR_PULSES_NONE */
    UrSignals *pulses; /* a channel for each, on one scale; sample `lead` is each one's peak */
    size_t lead;
    double *angles;   /* degrees, rising from 0 to 360; a single NaN if they are not known */
    double *energies; /* the polar pattern: linear, and the largest is 1 */
} UrDirectivity;

/* Immutable and shared by reference. A pair's index is its channel in `responses`. */
typedef struct UrRecordings {
    size_t pair_count;
    UrSignals *responses; /* at the scene's rate; sample 0 is emission; a lacking pair is silent */
    bool *present;        /* for each pair */
    UrPairReport *pairs;  /* likewise */
    UrSignals *pulse;     /* the source's pulse s(t), with a peak of about 1 */
    size_t pulse_lead;    /* the sample of `pulse` that stands for time 0 */
    bool pulse_estimated; /* from the direct sound, as none was loaded */
    UrDirectivity directivity;
    double latency;  /* s, removed from all pairs in common; NaN if none was */
    char **warnings; /* translated sentences; NULL-terminated, never NULL */
} UrRecordings;

static inline const UrPairReport *ur_recordings_pair(const UrRecordings *recordings, size_t speaker,
                                                     size_t microphone)
{
    return &recordings->pairs[ur_signals_index(recordings->responses, microphone, speaker)];
}

/* Keeps the takes between calls. For one thread at a time. */
typedef struct UrRecordingCache UrRecordingCache;

UrRecordingCache *ur_recording_cache_new(void);
void ur_recording_cache_free(UrRecordingCache *cache);

/* Returns a reference. While nothing changes that they depend on, it is to the same
 * UrRecordings, at once; and while no pair's latency, gain or files change, `responses` is the
 * same. A file that cannot be used is skipped with a warning; this fails only when no pair is
 * left, on a faulty calibration file, past a limit, or when cancelled. */
UrRecordings *ur_recordings_prepare(UrRecordingCache *cache, const UrScene *scene,
                                    const UrProgress *progress, GError **error);

UR_DEFINE_SHARED(UrRecordings, ur_recordings)
G_DEFINE_AUTOPTR_CLEANUP_FUNC(UrRecordingCache, ur_recording_cache_free)
