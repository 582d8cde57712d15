/* The energy decay curve of one response: Schroeder's backward integral (1965), noise-compensated.
 *
 * The iteration of Lundeby et al. (1995) finds the crosspoint of decay and noise. Up to there the
 * noise's power is subtracted (Chu 1978); later, the slope is extrapolated. Times are in samples.
 */
#pragma once

#include <glib.h>
#include <stdbool.h>

typedef struct {
    size_t length;
    double *remaining; /* the raw energy from each sample to the end */
    size_t cut;        /* the truncation point: measured before it, extrapolated after */
    double noise;      /* energy in each sample */
    double tail;       /* energy after `cut` */
    double tail_rate;  /* the tail's energy falls by exp(-tail_rate) in each sample */
    bool ends_early;   /* the samples ran out before the decay reached a noise floor */
    bool was_faded;    /* so a floor that sinks is no second slope */
} UrDecay;

typedef struct {
    double samples;      /* for the line to fall 60 dB */
    double start_db;     /* the line, continued back to sample 0 */
    double nonlinearity; /* 1 - r² */
} UrDecayFit;

/* `samples` start at the arrival. NULL if nothing in them decays: silence, noise, a steady tone. */
UrDecay *ur_decay_new(const float *samples, size_t length, int rate);
/* The same for samples from which a faded end was cut, if `was_faded`. */
UrDecay *ur_decay_new_faded(const float *samples, size_t length, int rate, bool was_faded);
void ur_decay_free(UrDecay *decay);
/* Goes back to the plain integral of every sample. */
void ur_decay_keep_noise(UrDecay *decay);

/* The energy from `sample` on, and the same in dB against the whole. */
double ur_decay_energy(const UrDecay *decay, size_t sample);
double ur_decay_level(const UrDecay *decay, size_t sample);
/* The centre time: the first moment of the energy. */
double ur_decay_centre(const UrDecay *decay);

/* The least-squares line between two levels. False unless the measured part passes both. */
bool ur_decay_fit(const UrDecay *decay, double upper_db, double lower_db, UrDecayFit *fit);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(UrDecay, ur_decay_free)
