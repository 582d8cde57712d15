#include "batch/grid-folder.h"

#include <errno.h>
#include <glib/gi18n.h>
#include <glib/gstdio.h>
#include <string.h>

#include "config.h"
#include "core/atomic-file.h"
#include "core/csv-writer.h"
#include "io/json-writer.h"
#include "scene/section.h"

static const char RECORD[] = "grid.json", INDEX[] = "index.csv";

static char *file_name(const UrMesh *mesh, size_t point)
{
    GString *name = g_string_new(NULL);
    for (int axis = 0; axis < 3; axis++) {
        const int digits = 1 + (int)log10(mesh->coordinates[axis]->len);
        g_string_append_printf(name, "%c%0*zu%s", "xyz"[axis], digits,
                               ur_mesh_index(mesh, point, axis) + 1, axis < 2 ? "-" : ".wav");
    }
    return g_string_free(name, FALSE);
}

static bool is_grid_output(const char *name)
{
    return g_str_equal(name, INDEX) ||
           g_regex_match_simple("^x[0-9]+-y[0-9]+-z[0-9]+\\.wav$", name, 0, 0);
}

char *ur_grid_folder_path(const UrGrid *grid, size_t point)
{
    g_autofree char *name = file_name(grid->mesh, point);
    return g_build_filename(grid->folder, name, NULL);
}

typedef struct {
    const UrGrid *grid;
    JsonBuilder *json;
} Record;

/* Only what the files depend on, so that other edits to the scene do not stop a resumption. */
static bool record_section(const UrSectionName *section, const void *owner, void *data)
{
    static const char *const simulated[] = {"room",       "walls",      "air", "speaker",
                                            "microphone", "simulation", NULL};
    const Record *record = data;
    if (!g_strv_contains(simulated, section->group) &&
        !(record->grid->filters && g_str_equal(section->group, "inversion")))
        return true;
    json_builder_begin_object(json_builder_set_member_name(record->json, section->name));
    for (const UrParameter *const *row = ur_parameters_in(section->group); *row; row++) {
        const UrParameter *parameter = *row;
        if (parameter->kind != UR_VALUE_TEXT) {
            g_autofree char *value = ur_parameter_format(parameter, owner, NULL);
            ur_json_string(record->json, parameter->key, value);
        }
    }
    json_builder_end_object(record->json);
    return true;
}

static char *record_of(const UrGrid *grid)
{
    g_autoptr(JsonBuilder) json = json_builder_new();
    json_builder_begin_object(json);
    ur_json_string(json, "unroom", UR_VERSION);
    ur_json_string(json, "content", grid->filters ? "filters" : "responses");
    json_builder_begin_object(json_builder_set_member_name(json, "scene"));
    ur_scene_visit_sections(grid->mesh->scene, record_section, &(Record){grid, json});
    json_builder_end_object(json);
    static const char *const names[] = {"x_m", "y_m", "z_m"};
    for (int axis = 0; axis < 3; axis++) {
        const GArray *coordinates = grid->mesh->coordinates[axis];
        json_builder_begin_array(json_builder_set_member_name(json, names[axis]));
        for (size_t i = 0; i < coordinates->len; i++)
            json_builder_add_double_value(json, g_array_index(coordinates, double, i));
        json_builder_end_array(json);
    }
    json_builder_end_object(json);
    return ur_json_to_text(json);
}

static bool fail(const char *path, const char *message, GError **error)
{
    g_set_error_literal(error, UR_ERROR, UR_ERROR_IO, message);
    ur_prefix_path(error, path);
    return false;
}

/* The paths of the folder's index and WAV files, none of which the scene may read. */
static GPtrArray *list_outputs(const UrGrid *grid, GError **error)
{
    g_autoptr(GDir) folder = g_dir_open(grid->folder, 0, error);
    if (!folder)
        return NULL;
    g_autoptr(GPtrArray) paths = g_ptr_array_new_with_free_func(g_free);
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

bool ur_grid_folder_open(const UrGrid *grid, GError **error)
{
    if (g_mkdir_with_parents(grid->folder, 0777) != 0)
        return fail(grid->folder, g_strerror(errno), error);
    g_autoptr(GPtrArray) outputs = list_outputs(grid, error);
    if (!outputs)
        return false;
    g_autofree char *path = g_build_filename(grid->folder, RECORD, NULL);
    g_autofree char *record = record_of(grid);
    g_autofree char *found = NULL;
    const bool is_ours = g_file_get_contents(path, &found, NULL, NULL) &&
                         g_regex_match_simple("^\\{\\s*\"unroom\"", found, 0, 0);

    if (!is_ours && (outputs->len > 0 || g_file_test(path, G_FILE_TEST_EXISTS)))
        return fail(outputs->len > 0 ? outputs->pdata[0] : path,
                    _("this file is not part of a grid, and would be overwritten; choose another "
                      "folder"),
                    error);
    if (is_ours && !grid->restart && g_str_equal(found, record))
        return true;
    if (outputs->len > 0 && !grid->restart)
        return fail(grid->folder,
                    _("this folder holds a grid of another scene, mesh or version of Unroom; "
                      "choose another folder, or discard that grid with --restart"),
                    error);

    /* The old record goes last, so that no interruption leaves old files under a new record. */
    for (size_t i = 0; i < outputs->len; i++)
        if (g_unlink(outputs->pdata[i]) != 0)
            return fail(outputs->pdata[i], g_strerror(errno), error);
    return ur_write_file(path, record, strlen(record), error);
}

bool ur_grid_folder_write_index(const UrGrid *grid, GError **error)
{
    g_autoptr(GString) csv = g_string_new("file,x_m,y_m,z_m");
    ur_csv_end_row(csv);
    for (size_t point = 0; point < grid->mesh->count; point++) {
        if (!ur_mesh_is_usable(grid->mesh, point))
            continue;
        g_autofree char *name = file_name(grid->mesh, point);
        ur_csv_text(csv, name);
        for (int axis = 0; axis < 3; axis++)
            ur_csv_number(csv, ur_mesh_position(grid->mesh, point).axis[axis]);
        ur_csv_end_row(csv);
    }
    g_autofree char *path = g_build_filename(grid->folder, INDEX, NULL);
    return ur_write_file(path, csv->str, csv->len, error);
}
