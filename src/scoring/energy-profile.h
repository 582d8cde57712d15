/* Where in time a signal's energy lies. One pass over the samples answers every score. */
#pragma once

#include "core/signals.h"
#include "scoring/score.h"

typedef struct {
    const float *samples; /* borrowed */
    size_t length;
    size_t block, block_count;
    double *remaining; /* the energy from the start of each block on, then 0 */
} UrEnergyProfile;

UrEnergyProfile ur_energy_profile(const float *samples, size_t length);
void ur_energy_profile_clear(UrEnergyProfile *profile);

/* Of the samples from `begin` up to but not including `end`; either may lie outside the signal. */
double ur_energy_between(const UrEnergyProfile *profile, ptrdiff_t begin, ptrdiff_t end);
/* Of the samples more than `near` and less than `far` from `centre`, on both sides. */
double ur_energy_around(const UrEnergyProfile *profile, ptrdiff_t centre, ptrdiff_t near,
                        ptrdiff_t far);

/* The first sample from which no more than `energy` remains. */
size_t ur_energy_falls_to(const UrEnergyProfile *profile, double energy);

/* Schroeder's integral in dB against `reference`, with time counted from sample `origin`. */
UrCurve ur_energy_decay(const UrEnergyProfile *profile, double reference, size_t origin, int rate);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(UrEnergyProfile, ur_energy_profile_clear)
