/* The first stage of the causal inverse: the expected response of each loudspeaker around the
 * listeners, and its variance. A field never changes, so any threads may share it. */
#pragma once

#include "causal/setup.h"
#include "core/progress.h"

typedef struct UrSoundField UrSoundField;

/* Keeps no pointer into `setup`. NULL if cancelled. It reports no progress. */
UrSoundField *ur_sound_field_new(const UrFieldSetup *setup, const UrProgress *progress);
/* The field as if that microphone had recorded nothing. It shares the transforms and simulations
 * of `field`, so it is quicker than a new one. NULL if cancelled. */
UrSoundField *ur_sound_field_without(const UrSoundField *field, size_t microphone,
                                     const UrProgress *progress);

/* The band in Hz that a loudspeaker was found to play. False, with the whole band, if neither a
 * recording nor the model tells of it. */
bool ur_sound_field_speaker_band(const UrSoundField *field, size_t speaker, double band[2]);

/* The expected responses at any point, 1 × loudspeakers, after drift. A `pattern` of NULL is
 * omnidirectional. `variance`, if not NULL, gets for each loudspeaker the energy that they leave
 * unknown. NULL if cancelled. */
UrSignals *ur_sound_field_mean(const UrSoundField *field, UrVector point,
                               const UrTransducer *pattern, double *variance,
                               const UrProgress *progress);
/* Synthetic responses such as might have been recorded there, in the same air: the mean before
 * drift, plus noise with the variance's spread in time and frequency. Score filters on these to
 * predict what a listener gets. With one seed, a head's two ears are as coherent as in a diffuse
 * field. */
UrSignals *ur_sound_field_draw(const UrSoundField *field, UrVector point,
                               const UrTransducer *pattern, guint32 seed,
                               const UrProgress *progress);

UR_DEFINE_SHARED(UrSoundField, ur_sound_field)
