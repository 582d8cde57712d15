/* Recordings that another program normalised one by one. */
#pragma once

#include "import/build.h"

/* If every file or every channel has the same peak, sets gains that estimate the lost levels, and
 * says so. Reverberation is about equally strong throughout a room, so it is made equal. */
void ur_import_tune_levels(UrImported *imported);
