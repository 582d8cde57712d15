/* A grid's responses gathered into grid.sofa, with a measurement for each point. */
#pragma once

#include "batch/grid.h"

#define UR_GRID_SOFA "grid.sofa"

/* Fails if that file would hold too many samples. */
bool ur_grid_check_sofa(const UrGrid *grid, GError **error);
/* From the folder's files, once all are there. */
bool ur_grid_write_sofa(const UrGrid *grid, const UrProgress *progress, GError **error);
