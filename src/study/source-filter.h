/* A scene's source filter, between and beyond the frequencies that it lists. */
#pragma once

#include <complex.h>

#include "core/signals.h"
#include "scene/fit-settings.h"

/* In radians, unwrapped. */
double ur_source_phase(const UrSourceFilter *source, double frequency_hz);
double complex ur_source_response(const UrSourceFilter *source, double frequency_hz);

/* `responses` as that source would give them; just a new reference if it is ideal. */
UrSignals *ur_source_apply(const UrSourceFilter *source, const UrSignals *responses);
