/* The text of grid.json: everything that a grid's files may depend on. */
#pragma once

#include "batch/grid.h"

typedef enum {
    UR_RECORD_SAME,
    UR_RECORD_DIFFERENT,
    UR_RECORD_UNSURE, /* nothing differs, but another version wrote it, or it lacks some keys */
} UrRecordMatch;

char *ur_grid_record(const UrGrid *grid);
UrRecordMatch ur_grid_record_compare(const char *found, const char *wanted);
