/* A grid's folder: grid.json says what it is made of and is written first, index.csv lists its
 * files and is written last. */
#pragma once

#include "batch/grid.h"
#include "io/audio-file.h"

/* What the file of one point holds. */
UrAudioInfo ur_grid_file_shape(const UrGrid *grid);
size_t ur_grid_file_bytes(const UrGrid *grid);
UrSignals *ur_grid_file_signals(const UrGrid *grid, size_t point, const UrProgress *progress,
                                GError **error);

/* Makes the folder, or checks that it holds this same grid. If the disk is too small, it fails
 * before it changes anything. */
bool ur_grid_folder_open(const UrGrid *grid, const UrProgress *progress, GError **error);
char *ur_grid_folder_path(const UrGrid *grid, size_t point);
/* Whether the point's file is there, and whole. */
bool ur_grid_folder_holds(const UrGrid *grid, size_t point);
bool ur_grid_folder_write_index(const UrGrid *grid, GError **error);
