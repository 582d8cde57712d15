/* A grid's folder: grid.json says what it is made of and is written first, index.csv lists its
 * files and is written last. */
#pragma once

#include "batch/grid.h"

/* Makes the folder, or checks that it holds this same grid. */
bool ur_grid_folder_open(const UrGrid *grid, GError **error);
char *ur_grid_folder_path(const UrGrid *grid, size_t point);
bool ur_grid_folder_write_index(const UrGrid *grid, GError **error);
