/* One loudspeaker's sound, split into a direct wave, which is known wherever it goes, and echoes,
 * which are known only at the microphones and from the model. */
#pragma once

#include "causal/observations.h"
#include "causal/speaker-band.h"

/* Spectra have all bins, and those of the model its `model_bins`. */
typedef struct {
    const UrObservations *observations;
    size_t speaker;
    bool *usable;        /* for each microphone: whether its recording counts */
    const double *gains; /* that match the microphones */
    bool is_recorded;
    bool is_known; /* from recordings or the model */
    UrSpeakerBands bands;

    float complex *direct;  /* at 1 m, with no delay and no pattern */
    double lateness;        /* s by which it comes later than the distance says */
    double polarity;        /* the sign of its first peak; 0 if that is not known */
    float complex **echoes; /* for each usable microphone */
    UrTileMap echo_power;   /* their mean, or the model's at the listeners */

    float complex *model_direct; /* as the same measurement finds it in the model */
    float complex *model_gain;   /* brings the model to the recordings' level and phase */
    double model_level;          /* a typical magnitude of that */
    float complex **model_echoes;
} UrSpeakerField;

/* Takes `usable`, and borrows `gains`. With no usable recording, ur_speaker_field_from_model must
 * follow. */
void ur_speaker_field_init(UrSpeakerField *field, const UrObservations *observations,
                           size_t speaker, bool *usable, const double *gains);
/* From the model times `level`, or as an ideal source of which nothing is known. */
void ur_speaker_field_from_model(UrSpeakerField *field, double level, const UrProgress *progress);
void ur_speaker_field_clear(UrSpeakerField *field);

/* Adds the direct sound at a point to a spectrum. */
void ur_speaker_field_add_direct(const UrSpeakerField *field, UrVector point,
                                 const UrTransducer *pattern, float complex *spectrum);
/* The echoes in what the model gives at a point, at the recordings' level. Free with
 * ur_buffer_free. */
float complex *ur_speaker_field_model_echoes(const UrSpeakerField *field, UrVector point,
                                             const UrTransducer *pattern,
                                             const float complex *simulated);
