/* What any kind of pattern does to sound. Its `filter` is not included. Directions are unit vectors
 * in the room, and point away from the transducer. */
#pragma once

#include "directions/measured.h"

/* Its gain in a band. Of a measured pattern, these are the levels of UR_LATE_LEVELS. */
UrPolynomial ur_transducer_polynomial(const UrTransducer *transducer, int band);

/* Multiplies a spectrum, as in directions/measured.h, by the response in one direction. */
void ur_transducer_multiply(const UrTransducer *transducer, UrVector direction, int rate,
                            size_t size, float complex *spectrum);

/* For a microphone or listener, at `count` frequencies. The harmonics are in its own frame. */
void ur_transducer_diffuse(const UrTransducer *transducer, const double *hz, size_t count,
                           UrDiffuseResponse *responses);
