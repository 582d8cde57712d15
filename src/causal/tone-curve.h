#pragma once

#include "causal/design.h"

/* 0 for an empty curve. */
double ur_tone_curve_db(const UrToneCurve *curve, double hz);
