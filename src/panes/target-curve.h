/* The tone that a design aims for, as a curve to draw beside its outcome. */
#pragma once

#include "panes/pane.h"

/* In dB, as loud as `before` in the given octaves. `before` comes from ur_series_smoothed. NULL if
 * there are no such octaves, or the target's file can no longer be read. */
UrSeries *ur_series_target(const UrDesign *design, const UrSeries *before, UrOctaveSet octaves);
