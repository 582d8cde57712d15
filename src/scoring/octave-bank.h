/* Where in time a response's energy lies, octave by octave. The filters are causal third-order
 * Butterworth band-passes, so the analysis adds no pre-echo of its own. */
#pragma once

#include <stddef.h>

enum { UR_BANK_OCTAVES = 8, UR_BANK_SPANS = 4, UR_MODULATION_COUNT = 14 };

typedef struct {
    double spans[UR_BANK_SPANS]; /* sums of squares */
    /* The modulation transfer function, from 0 to 1, at IEC 60268-16's 0.63 to 12.5 Hz. */
    double modulation[UR_MODULATION_COUNT];
} UrOctaveEnergy;

/* Fills in one of `energies` for each of up to UR_BANK_OCTAVES centres; eight cost as much as one.
 * `splits` are the samples, in rising order, at which one span gives way to the next.
 * A silent response gives zeros. */
void ur_octave_energies(const float *samples, size_t length, int rate, const double *centres_hz,
                        size_t count, const size_t splits[UR_BANK_SPANS - 1],
                        UrOctaveEnergy *energies);
