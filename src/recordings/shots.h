/* Aligning repeated shots, finding the outliers, and averaging. Throughout, `signals` has one
 * channel for each shot, or NULL where the shot is unusable; at least one is usable. */
#pragma once

#include "core/signals.h"
#include "recordings/shot.h"

/* Sets each usable shot's shift, level and similarity. Shifts are 0 unless `align`. */
void ur_shots_compare(UrShot *shots, UrSignals *const *signals, size_t count, bool align);

/* Sets the verdicts that follow from those, and `used`. At least one shot is used. */
void ur_shots_judge(UrShot *shots, size_t count, bool keep_outliers);

/* Every angle counts equally, however many of its shots are used. */
UrSignals *ur_shots_average(const UrShot *shots, UrSignals *const *signals, size_t count);
