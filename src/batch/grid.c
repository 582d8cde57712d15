#include "batch/grid.h"

#include <glib/gi18n.h>
#include <stdatomic.h>

#include "batch/grid-folder.h"
#include "batch/grid-sofa.h"
#include "core/parallel.h"

/* Points are computed side by side while their files fit in this many bytes. Each also spreads
 * its own pairs over the threads. */
enum { MAX_BYTES_IN_FLIGHT = 32 << 20 };

typedef struct {
    const UrGrid *grid;
    const UrProgress *progress;
    const GArray *missing; /* of size_t */
    size_t kept;
    atomic_size_t started, written;
    _Atomic(GError *) failure; /* the first */
} Work;

static bool write_point(Work *work, size_t point, GError **error)
{
    const UrGrid *grid = work->grid;
    const double done = (double)(work->kept + work->written);
    if (!ur_progress_step(work->progress, done / (double)(work->kept + work->missing->len),
                          _("Computing the grid"), error))
        return false;

    g_autofree char *path = ur_grid_folder_path(grid, point);
    const UrAudioInfo shape = ur_grid_file_shape(grid);
    g_autoptr(UrAudioWriter) writer =
        ur_audio_writer_new(path, shape.channels, shape.rate, shape.length, error);
    if (!writer)
        return false;
    g_autoptr(UrSignals) signals = ur_grid_file_signals(grid, point, work->progress, error);
    return signals && ur_audio_writer_append(writer, signals, signals->length, error) &&
           ur_audio_writer_commit(writer, error);
}

static void write_points(size_t worker, void *data)
{
    Work *work = data;
    for (size_t next = work->started++; next < work->missing->len && !work->failure;
         next = work->started++) {
        GError *error = NULL, *none = NULL;
        if (write_point(work, g_array_index(work->missing, size_t, next), &error))
            work->written++;
        else if (!atomic_compare_exchange_strong(&work->failure, &none, error))
            g_error_free(error);
    }
}

bool ur_grid_write(const UrGrid *grid, const UrProgress *progress, UrGridCounts *counts,
                   GError **error)
{
    *counts = (UrGridCounts){0};
    if ((grid->sofa && !ur_grid_check_sofa(grid, error)) ||
        !ur_grid_folder_open(grid, progress, error))
        return false;
    g_autoptr(GArray) missing = g_array_new(FALSE, FALSE, sizeof(size_t));
    for (size_t point = 0; point < grid->mesh->count; point++) {
        if (!ur_mesh_is_usable(grid->mesh, point))
            counts->unusable++;
        else if (ur_grid_folder_holds(grid, point))
            counts->kept++;
        else
            g_array_append_val(missing, point);
    }

    Work work = {grid, progress, missing, counts->kept};
    const size_t workers =
        MIN(ur_parallel_threads(), MAX(1, MAX_BYTES_IN_FLIGHT / ur_grid_file_bytes(grid)));
    ur_parallel_for(workers, write_points, &work);
    counts->written = work.written;
    if (work.failure) {
        g_propagate_error(error, work.failure);
        return false;
    }
    return (!grid->sofa || ur_grid_write_sofa(grid, progress, error)) &&
           ur_grid_folder_write_index(grid, error);
}
