#include "batch/grid-folder.h"

#include <errno.h>
#include <glib/gi18n.h>
#include <glib/gstdio.h>
#include <string.h>
#include <sys/statvfs.h>

#include "batch/grid-record.h"
#include "batch/grid-sofa.h"
#include "scene/derived.h"
#include "scene/routing.h"
#include "study/pipeline.h"
#include "system/atomic-file.h"
#include "system/csv-writer.h"

/* A file that is computed again may differ by this share of its energy, through rounding. */
#define ROUNDING 1e-10

static const char RECORD[] = "grid.json", INDEX[] = "index.csv";

static char *file_name(const UrMesh *mesh, size_t point)
{
    GString *name = g_string_new(NULL);
    const int last = mesh->turns ? UR_MESH_TURN : 2;
    for (int axis = 0; axis <= last; axis++) {
        const int digits = 1 + (int)log10(mesh->coordinates[axis]->len);
        g_string_append_printf(name, "%c%0*zu%s", "xyzt"[axis], digits,
                               ur_mesh_index(mesh, point, axis) + 1, axis < last ? "-" : ".wav");
    }
    return g_string_free(name, FALSE);
}

static bool is_grid_output(const char *name)
{
    return g_str_equal(name, INDEX) || g_str_equal(name, UR_GRID_SOFA) ||
           g_regex_match_simple("^x[0-9]+-y[0-9]+-z[0-9]+(-t[0-9]+)?\\.wav$", name, 0, 0);
}

char *ur_grid_folder_path(const UrGrid *grid, size_t point)
{
    g_autofree char *name = file_name(grid->mesh, point);
    return g_build_filename(grid->folder, name, NULL);
}

UrAudioInfo ur_grid_file_shape(const UrGrid *grid)
{
    const UrScene *scene = grid->mesh->scene;
    const size_t others =
        grid->filters ? ur_scene_routing(scene).input_count : scene->points.microphone_count;
    return (UrAudioInfo){scene->points.speaker_count * others,
                         grid->filters ? ur_scene_filter_length(scene)
                                       : (size_t)scene->simulation.length,
                         scene->simulation.rate};
}

size_t ur_grid_file_bytes(const UrGrid *grid)
{
    const UrAudioInfo shape = ur_grid_file_shape(grid);
    return shape.channels * shape.length * sizeof(float);
}

/* Our writes are atomic, but a copy of the folder may have been cut short. */
bool ur_grid_folder_holds(const UrGrid *grid, size_t point)
{
    g_autofree char *path = ur_grid_folder_path(grid, point);
    const UrAudioInfo shape = ur_grid_file_shape(grid);
    UrAudioInfo info;
    return ur_audio_probe(path, &info, NULL) && !info.is_truncated &&
           info.channels == shape.channels && info.length == shape.length &&
           info.rate == shape.rate;
}

UrSignals *ur_grid_file_signals(const UrGrid *grid, size_t point, const UrProgress *progress,
                                GError **error)
{
    g_autoptr(UrScene) scene = ur_mesh_scene(grid->mesh, point);
    g_autoptr(UrPipeline) pipeline = ur_pipeline_new();
    const UrProgress quiet = ur_progress_quiet(progress);
    return grid->filters ? ur_pipeline_filters(pipeline, scene, &quiet, error)
                         : ur_pipeline_responses(pipeline, scene, &quiet, error);
}

/* The paths of the folder's index and WAV files, none of which the scene may read. */
static GPtrArray *list_outputs(const UrGrid *grid, GError **error)
{
    g_autoptr(GPtrArray) paths = g_ptr_array_new_with_free_func(g_free);
    if (!g_file_test(grid->folder, G_FILE_TEST_IS_DIR))
        return g_steal_pointer(&paths);
    g_autoptr(GDir) folder = g_dir_open(grid->folder, 0, error);
    if (!folder)
        return NULL;
    for (const char *name = g_dir_read_name(folder); name; name = g_dir_read_name(folder)) {
        if (!is_grid_output(name))
            continue;
        char *path = g_build_filename(grid->folder, name, NULL);
        g_ptr_array_add(paths, path);
        if (!ur_scene_check_output(grid->mesh->scene, path, error))
            return NULL;
    }
    return g_steal_pointer(&paths);
}

/* On the disk where `folder` is, or would be made. G_MAXUINT64 if the disk does not say. */
static guint64 free_bytes(const char *folder)
{
    g_autofree char *path = g_canonicalize_filename(folder, NULL);
    struct statvfs disk;
    while (statvfs(path, &disk) != 0) {
        g_autofree char *child = g_steal_pointer(&path);
        path = g_path_get_dirname(child);
        if (g_str_equal(path, child))
            return G_MAXUINT64;
    }
    return disk.f_blocks == 0 ? G_MAXUINT64 : (guint64)disk.f_bavail * disk.f_frsize;
}

/* The folder's files are either kept or replaced, so their space counts towards the grid. */
static bool check_space(const UrGrid *grid, const GPtrArray *outputs, GError **error)
{
    guint64 held = 0;
    for (size_t i = 0; i < outputs->len; i++) {
        GStatBuf status;
        held += g_stat(outputs->pdata[i], &status) == 0 ? (guint64)status.st_size : 0;
    }
    const guint64 available = free_bytes(grid->folder), each = ur_grid_file_bytes(grid);
    const guint64 capacity = available / each + held / each;
    /* Points that are left out need no space. The count stops once the answer is certain. */
    size_t files = grid->mesh->count, usable = 0;
    for (size_t point = 0; files > capacity && usable <= capacity; point++) {
        if (ur_mesh_is_usable(grid->mesh, point))
            usable++;
        else
            files--;
    }
    if (files <= capacity)
        return true;
    g_autofree char *needed_text = g_format_size(files * each - held);
    g_autofree char *available_text = g_format_size(available);
    return ur_fail_at(error, grid->folder, UR_ERROR_LIMIT,
                      _("the grid needs %s, but only %s are free"), needed_text, available_text);
}

static bool is_reproduced(const UrGrid *grid, size_t point, const UrProgress *progress)
{
    g_autofree char *path = ur_grid_folder_path(grid, point);
    g_autoptr(UrSignals) held = ur_audio_read(path, NULL, NULL);
    g_autoptr(UrSignals) made = held ? ur_grid_file_signals(grid, point, progress, NULL) : NULL;
    if (!made || made->channels != held->channels || made->length != held->length)
        return false;
    double energy = 0, difference = 0;
    for (size_t c = 0; c < made->channels; c++) {
        float *samples = ur_signals_channel(held, c);
        energy += ur_energy(samples, held->length);
        for (size_t n = 0; n < held->length; n++)
            samples[n] -= ur_signals_channel(made, c)[n];
        difference += ur_energy(samples, held->length);
    }
    return difference <= ROUNDING * energy;
}

/* If grid.json cannot show that the grid is the same, the first and last finished files are
 * computed again and compared. */
static bool can_resume(const UrGrid *grid, UrRecordMatch match, const UrProgress *progress)
{
    if (match != UR_RECORD_UNSURE)
        return match == UR_RECORD_SAME;
    size_t first = 0, end = grid->mesh->count;
    while (first < end && !ur_grid_folder_holds(grid, first))
        first++;
    while (end > first && !ur_grid_folder_holds(grid, end - 1))
        end--;
    return first < end && is_reproduced(grid, first, progress) &&
           (end - 1 == first || is_reproduced(grid, end - 1, progress));
}

bool ur_grid_folder_open(const UrGrid *grid, const UrProgress *progress, GError **error)
{
    g_autoptr(GPtrArray) outputs = list_outputs(grid, error);
    if (!outputs || !check_space(grid, outputs, error))
        return false;
    if (g_mkdir_with_parents(grid->folder, 0777) != 0)
        return ur_fail_at(error, grid->folder, UR_ERROR_IO, "%s", g_strerror(errno));
    g_autofree char *path = g_build_filename(grid->folder, RECORD, NULL);
    g_autofree char *record = ur_grid_record(grid);
    g_autofree char *found = NULL;
    const bool is_ours = g_file_get_contents(path, &found, NULL, NULL) &&
                         g_regex_match_simple("^\\{\\s*\"unroom\"", found, 0, 0);

    if (!is_ours && (outputs->len > 0 || g_file_test(path, G_FILE_TEST_EXISTS)))
        return ur_fail_at(
            error, outputs->len > 0 ? outputs->pdata[0] : path, UR_ERROR_IO,
            _("this file is not part of a grid, and would be overwritten; choose another "
              "folder"));
    if (is_ours && !grid->restart &&
        can_resume(grid, ur_grid_record_compare(found, record), progress))
        return g_str_equal(found, record) || ur_write_file(path, record, strlen(record), error);
    if (progress && g_cancellable_set_error_if_cancelled(progress->cancellable, error))
        return false;
    if (outputs->len > 0 && !grid->restart)
        return ur_fail_at(error, grid->folder, UR_ERROR_IO,
                          _("this folder holds a grid of another scene, mesh or version of Unroom; "
                            "choose another folder, or discard that grid with --restart"));

    /* The old record goes last, so that no interruption leaves old files under a new record. */
    for (size_t i = 0; i < outputs->len; i++)
        if (g_unlink(outputs->pdata[i]) != 0)
            return ur_fail_at(error, outputs->pdata[i], UR_ERROR_IO, "%s", g_strerror(errno));
    return ur_write_file(path, record, strlen(record), error);
}

bool ur_grid_folder_write_index(const UrGrid *grid, GError **error)
{
    g_autoptr(GString) csv = g_string_new("file,x_m,y_m,z_m");
    if (grid->mesh->turns)
        g_string_append(csv, ",turn_deg");
    ur_csv_end_row(csv);
    for (size_t point = 0; point < grid->mesh->count; point++) {
        if (!ur_mesh_is_usable(grid->mesh, point))
            continue;
        g_autofree char *name = file_name(grid->mesh, point);
        ur_csv_text(csv, name);
        for (int axis = 0; axis < 3; axis++)
            ur_csv_number(csv, ur_mesh_position(grid->mesh, point).axis[axis]);
        if (grid->mesh->turns)
            ur_csv_number(csv, ur_mesh_turn(grid->mesh, point));
        ur_csv_end_row(csv);
    }
    g_autofree char *path = g_build_filename(grid->folder, INDEX, NULL);
    return ur_write_file(path, csv->str, csv->len, error);
}
