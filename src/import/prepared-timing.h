/* Recordings whose times another program shifted, or that were made with no timing reference. */
#pragma once

#include "import/build.h"

/* Whether the files seem to have been cut so that their peaks come at one time. */
bool ur_recordings_look_trimmed(const UrRecordings *recordings);

/* If the recordings cannot share one latency, chooses the alignment that keeps the most of their
 * own timing, and says what was lost. */
void ur_import_tune_alignment(UrImported *imported);
