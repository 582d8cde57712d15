/* When the sweeps of a recording were played, as far as that can be known. */
#pragma once

#include "sweeps/recorded.h"

/* How much longer the time between two timing chirps is in the recording, as a share; or NaN. */
double ur_stretch_by_chirps(const UrRecorded *recorded);

/* For each sweep, the lag that counts as time 0: that of the reference, or else 0 for the first.
 * Notes the reference and the spacing in `findings`. */
void ur_time_sweeps(const UrRecorded *recorded, gint64 *zeros, UrSweepResponses *findings);
