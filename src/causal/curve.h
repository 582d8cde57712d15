#pragma once

#include <complex.h>

#include "causal/setup.h"

/* The complex gain at a frequency; 1 for an empty curve. */
double complex ur_response_curve_at(const UrResponseCurve *curve, double hz);
