#include "batch/grid-sofa.h"

#include <glib/gi18n.h>

#include "batch/grid-folder.h"
#include "io/sofa-scene.h"
#include "system/memory.h"

bool ur_grid_check_sofa(const UrGrid *grid, GError **error)
{
    const UrAudioInfo shape = ur_grid_file_shape(grid);
    const size_t most =
        MIN(UR_MAX_TOTAL_SAMPLES / shape.length, UR_MAX_SOFA_RESPONSES) / shape.channels;
    if (grid->mesh->count > most)
        return ur_fail(error, UR_ERROR_LIMIT,
                       _("one SOFA file can hold at most %zu points of this scene"), most);
    /* The samples as floats, as doubles, and as a file. */
    return ur_memory_check(5 * grid->mesh->count * ur_grid_file_bytes(grid), 0, error);
}

static bool gather_point(const UrGrid *grid, size_t point, UrSofa *sofa, size_t measurement,
                         GError **error)
{
    g_autofree char *path = ur_grid_folder_path(grid, point);
    g_autoptr(UrSignals) signals = ur_audio_read(path, NULL, error);
    if (!signals)
        return false;
    if (signals->length != sofa->responses->length ||
        signals->channels != ur_sofa_channel(sofa, 1, 0, 0))
        return ur_fail_at(error, path, UR_ERROR_IO, _("it is damaged"));
    for (size_t c = 0; c < signals->channels; c++)
        memcpy(ur_signals_channel(sofa->responses, measurement * signals->channels + c),
               ur_signals_channel(signals, c), signals->length * sizeof(float));
    g_autoptr(UrScene) scene = ur_mesh_scene(grid->mesh, point);
    ur_sofa_place(sofa, measurement, scene, ur_mesh_turn(grid->mesh, point));
    return true;
}

bool ur_grid_write_sofa(const UrGrid *grid, const UrProgress *progress, GError **error)
{
    const UrMesh *mesh = grid->mesh;
    size_t count = 0;
    for (size_t point = 0; point < mesh->count; point++)
        count += ur_mesh_is_usable(mesh, point);
    if (count == 0)
        return true;
    const UrAudioInfo shape = ur_grid_file_shape(grid);
    g_autoptr(UrSofa) sofa = ur_sofa_for_scene(mesh->scene, count);
    sofa->responses = ur_signals_new_matrix_unset(count * sofa->receiver_count, sofa->emitter_count,
                                                  shape.length, shape.rate);
    for (size_t point = 0, done = 0; point < mesh->count; point++)
        if (ur_mesh_is_usable(mesh, point) &&
            (!ur_progress_step(progress, 1, _("Computing the grid"), error) ||
             !gather_point(grid, point, sofa, done++, error)))
            return false;
    g_autofree char *path = g_build_filename(grid->folder, UR_GRID_SOFA, NULL);
    return ur_sofa_write(path, sofa, mesh->scene->title ? mesh->scene->title : "", error);
}
