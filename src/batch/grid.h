/* Responses or filters at every point of a mesh, as a folder of WAV files. */
#pragma once

#include "batch/mesh.h"
#include "core/progress.h"

typedef struct {
    const UrMesh *mesh;
    const char *folder; /* made if it is missing */
    bool filters;       /* rather than responses */
    bool restart;       /* discard the grid that the folder holds */
    bool sofa;          /* also gather the responses in one SOFA file */
} UrGrid;

typedef struct {
    size_t written;
    size_t kept;     /* from an earlier run */
    size_t unusable; /* where a microphone lies on a loudspeaker */
} UrGridCounts;

/* Computes the points that the folder lacks, on all threads. Fails at once if it holds another
 * grid or other files, or if the disk is too small. */
bool ur_grid_write(const UrGrid *grid, const UrProgress *progress, UrGridCounts *counts,
                   GError **error);
