#include "batch/grid.h"

#include <glib/gi18n.h>
#include <sys/statvfs.h>

#include "batch/grid-folder.h"
#include "core/parallel.h"
#include "io/audio-file.h"
#include "scene/derived.h"
#include "study/pipeline.h"

/* Points are computed side by side while their files fit in this many bytes. Each also spreads
 * its own pairs over the threads. */
enum { BYTES_IN_HAND = 32 << 20 };

typedef struct {
    const UrGrid *grid;
    const UrProgress *progress;
    const GArray *missing; /* of size_t */
    size_t kept;
    atomic_size_t started, written;
    _Atomic(GError *) failure; /* the first */
} Work;

static UrAudioInfo shape_of(const UrGrid *grid)
{
    const UrScene *scene = grid->mesh->scene;
    return (UrAudioInfo){scene->speaker_count * scene->microphone_count,
                         grid->filters ? ur_scene_filter_length(scene) : (size_t)scene->length,
                         scene->rate};
}

static size_t file_bytes(const UrGrid *grid)
{
    const UrAudioInfo shape = shape_of(grid);
    return shape.channels * shape.length * sizeof(float);
}

/* Our writes are atomic, but a copy of the folder may have been cut short. */
static bool is_whole(const UrGrid *grid, size_t point)
{
    g_autofree char *path = ur_grid_folder_path(grid, point);
    const UrAudioInfo shape = shape_of(grid);
    UrAudioInfo info;
    return ur_audio_probe(path, &info, NULL) && !info.is_truncated &&
           info.channels == shape.channels && info.length == shape.length &&
           info.rate == shape.rate;
}

static bool check_space(const UrGrid *grid, size_t files, GError **error)
{
    struct statvfs disk;
    if (statvfs(grid->folder, &disk) != 0 || disk.f_blocks == 0)
        return true;
    const guint64 needed = (guint64)files * file_bytes(grid);
    const guint64 available = (guint64)disk.f_bavail * disk.f_frsize;
    if (needed <= available)
        return true;
    g_autofree char *needed_text = g_format_size(needed);
    g_autofree char *available_text = g_format_size(available);
    g_set_error(error, UR_ERROR, UR_ERROR_LIMIT, _("the grid needs %s, but only %s are free"),
                needed_text, available_text);
    ur_prefix_path(error, grid->folder);
    return false;
}

static bool write_point(Work *work, size_t point, GError **error)
{
    const UrGrid *grid = work->grid;
    const double done = (double)(work->kept + work->written);
    if (!ur_progress_step(work->progress, done / (double)(work->kept + work->missing->len),
                          _("Computing the grid"), error))
        return false;

    g_autofree char *path = ur_grid_folder_path(grid, point);
    const UrAudioInfo shape = shape_of(grid);
    g_autoptr(UrAudioWriter) writer =
        ur_audio_writer_new(path, shape.channels, shape.rate, shape.length, error);
    if (!writer)
        return false;
    g_autoptr(UrScene) scene = ur_mesh_scene(grid->mesh, point);
    g_autoptr(UrPipeline) pipeline = ur_pipeline_new();
    const UrProgress quiet = {work->progress ? work->progress->cancellable : NULL};
    g_autoptr(UrSignals) signals = grid->filters
                                       ? ur_pipeline_filters(pipeline, scene, &quiet, error)
                                       : ur_pipeline_responses(pipeline, scene, &quiet, error);
    return signals && ur_audio_writer_append(writer, signals, signals->length, error) &&
           ur_audio_writer_commit(writer, error);
}

static void write_points(size_t lane, void *data)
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
    if (!ur_grid_folder_open(grid, error))
        return false;
    g_autoptr(GArray) missing = g_array_new(FALSE, FALSE, sizeof(size_t));
    for (size_t point = 0; point < grid->mesh->count; point++) {
        if (!ur_mesh_is_usable(grid->mesh, point))
            counts->unusable++;
        else if (is_whole(grid, point))
            counts->kept++;
        else
            g_array_append_val(missing, point);
    }
    if (!check_space(grid, missing->len, error))
        return false;

    Work work = {grid, progress, missing, counts->kept};
    const size_t lanes = MIN(ur_parallel_threads(), MAX(1, BYTES_IN_HAND / file_bytes(grid)));
    ur_parallel_for(lanes, write_points, &work);
    counts->written = work.written;
    if (work.failure) {
        g_propagate_error(error, work.failure);
        return false;
    }
    return ur_grid_folder_write_index(grid, error);
}
