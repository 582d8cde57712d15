/* import: a scene from a set of recordings. */
#include <glib/gi18n.h>
#include <stdio.h>

#include "cli/commands.h"
#include "import/build.h"
#include "import/scan.h"
#include "io/scene-file.h"
#include "scene/parameter.h"
#include "system/atomic-file.h"

static char **tables, **overrides;
static char *base_path, *room, *lists[2];
static gboolean swap;

static const GOptionEntry options[] = {
    {"positions", 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &tables,
     N_("Read positions from this table; may be repeated"), N_("TABLE")},
    {"scene", 0, 0, G_OPTION_ARG_FILENAME, &base_path,
     N_("Keep this scene’s room, points and settings; tables add new points"), N_("SCENE")},
    {"room", 0, 0, G_OPTION_ARG_FILENAME, &room, N_("The room's size in metres"), "'X Y Z'"},
    {"swap", 0, 0, G_OPTION_ARG_NONE, &swap,
     N_("Exchange the proposed loudspeakers and microphones")},
    {"speakers", 0, 0, G_OPTION_ARG_FILENAME, &lists[UR_SPEAKER],
     N_("Use only these loudspeakers, such as 1,3-5"), N_("LIST")},
    {"microphones", 0, 0, G_OPTION_ARG_FILENAME, &lists[UR_MICROPHONE],
     N_("Use only these microphones"), N_("LIST")},
    {"set", 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &overrides,
     N_("Set a value in the new scene; may be repeated"), N_("SECTION.KEY=VALUE")},
    {NULL},
};

static bool check_output(const char *output, const UrImportPlan *plan, GError **error)
{
    if (ur_is_table_name(output))
        return ur_fail(error, UR_ERROR_INVALID,
                       _("%s is named like a table; a scene's name should end in .unroom"), output);
    for (char **table = tables; table && *table; table++)
        if (!ur_check_not_input(output, *table, error))
            return false;
    for (guint i = 0; i < plan->files->len; i++)
        if (!ur_check_not_input(output, ur_import_file(plan, i)->path, error))
            return false;
    return true;
}

static bool correct_plan(UrImportPlan *plan, GError **error)
{
    for (char **table = tables; table && *table; table++)
        if (!ur_import_add_table(plan, *table, error))
            return false;
    if (base_path) {
        g_autoptr(UrScene) base = ur_scene_load(base_path, NULL, error);
        g_autofree char *name = g_filename_display_basename(base_path);
        if (!base)
            return false;
        ur_import_use_scene(plan, base, name);
    }
    if (room && !ur_import_set_room(plan, room, error)) {
        g_prefix_error(error, "--room: ");
        return false;
    }
    if (swap)
        ur_import_swap(plan);
    for (UrPointKind kind = UR_SPEAKER; kind <= UR_MICROPHONE; kind++)
        if (lists[kind] && !ur_import_select(plan, kind, lists[kind], error))
            return false;
    return true;
}

static void print_pairs(const UrScene *scene)
{
    const char *const headings[] = {_("file"), _("channel"), _("shots"), _("loudspeaker"),
                                    _("microphone")};
    g_autoptr(GPtrArray) cells = g_ptr_array_new_with_free_func(g_free);
    for (size_t i = 0; i < G_N_ELEMENTS(headings); i++)
        g_ptr_array_add(cells, g_strdup(headings[i]));
    for (size_t i = 0; i < scene->recordings.count; i++) {
        const UrMeasurement *measurement = &scene->recordings.measurements[i];
        const int numbers[] = {measurement->channel, (int)g_strv_length(measurement->files),
                               measurement->speaker, measurement->microphone};
        g_ptr_array_add(cells, g_filename_display_basename(measurement->files[0]));
        for (size_t n = 0; n < G_N_ELEMENTS(numbers); n++)
            g_ptr_array_add(cells, g_strdup_printf("%d", numbers[n]));
    }
    ur_cli_print_table((const char *const *)cells->pdata, scene->recordings.count + 1,
                       G_N_ELEMENTS(headings));
}

/* Backs up a file that it replaces, since that may hold edits by hand or a calibration. */
static bool save(const UrScene *scene, const char *path, char **backup, GError **error)
{
    g_autofree char *folder = g_path_get_dirname(path);
    g_autofree char *text = ur_scene_to_text(scene, folder);
    return ur_scene_check_output(scene, path, error) &&
           (ur_file_holds(path, text, strlen(text)) || ur_back_up_file(path, backup, error)) &&
           ur_scene_save(scene, path, error);
}

static bool import(const UrInvocation *invocation, GError **error)
{
    if (base_path && room)
        return ur_misuse(
            error, _("--scene gives the room; to change its size, use --set 'room.size=X Y Z'"));
    g_autoptr(UrImportPlan) plan =
        ur_import_scan((const char *const *)invocation->operands, invocation->progress, error);
    if (!plan || !check_output(invocation->output, plan, error) || !correct_plan(plan, error))
        return false;
    g_autoptr(UrImported) imported =
        ur_import_build(plan, (const char *const *)overrides, invocation->progress, error);
    g_autofree char *backup = NULL;
    if (!imported || !save(imported->scene, invocation->output, &backup, error))
        return false;

    print_pairs(imported->scene);
    ur_cli_print("\n");
    for (guint i = 0; i < imported->notes->len; i++)
        ur_cli_print("%s\n", (const char *)imported->notes->pdata[i]);
    fflush(stdout); /* so that a log has the warnings after the table, not inside it */
    for (guint i = 0; i < imported->warnings->len; i++)
        ur_cli_warn("%s", (const char *)imported->warnings->pdata[i]);
    if (backup) {
        g_autofree char *name = g_filename_display_name(backup);
        ur_cli_warn(_("The file that was replaced is kept as %s."), name);
    }
    return true;
}

const UrCommand ur_command_import = {
    .name = "import",
    .usage = "FILE|FOLDER… -o room.unroom",
    .summary = N_("Write a scene for a set of measured responses"),
    .details =
        N_("Names such as rir_3_2.wav or src1_mic2.wav, and the channels of a file, say which "
           "pair\neach response belongs to. Tables of positions (.csv, .txt) among the files "
           "are read too.\nTo score a fit at new positions, import their recordings with --scene "
           "fitted.unroom."),
    .takes = UR_TAKES_OUTPUT,
    .min_operands = 1,
    .max_operands = G_MAXSIZE,
    .options = options,
    .run = import,
};
