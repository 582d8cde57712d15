/* Taking a microphone's own frequency response out of what it recorded. */
#pragma once

#include "core/signals.h"
#include "tables/curve-file.h"

/* `recording` has one channel, and is divided by the minimum-phase response that has the curve's
 * levels. The level at 1 kHz stays, and none changes by more than 20 dB. */
UrSignals *ur_remove_microphone(const UrSignals *recording, const UrCurveFile *calibration);
