/* grid: responses or filters over a mesh of listener positions. */
#include <glib/gi18n.h>

#include "batch/grid.h"
#include "cli/commands.h"
#include "study/warnings.h"

static char *axes[UR_MESH_AXES];
static gboolean filters, restart, sofa;

static const GOptionEntry options[] = {
    {"x", 'x', 0, G_OPTION_ARG_FILENAME, &axes[0], N_("The listener's positions along x"),
     N_("VALUES")},
    {"y", 'y', 0, G_OPTION_ARG_FILENAME, &axes[1], N_("The listener's positions along y"),
     N_("VALUES")},
    {"z", 'z', 0, G_OPTION_ARG_FILENAME, &axes[2], N_("The listener's positions along z"),
     N_("VALUES")},
    {"turn", 0, 0, G_OPTION_ARG_FILENAME, &axes[UR_MESH_TURN],
     N_("The listener's turns to the left, in degrees"), N_("VALUES")},
    {"sofa", 0, 0, G_OPTION_ARG_NONE, &sofa, N_("Also gather the responses in grid.sofa")},
    {"filters", 0, 0, G_OPTION_ARG_NONE, &filters, N_("Write filters instead of responses")},
    {"restart", 0, 0, G_OPTION_ARG_NONE, &restart, N_("Discard the grid that the folder holds")},
    {NULL},
};

static bool run(const UrInvocation *invocation, GError **error)
{
    if (!axes[0] && !axes[1] && !axes[2] && !axes[UR_MESH_TURN])
        return ur_misuse(error, _("at least one of --x, --y, --z and --turn must give positions"));
    if (sofa && filters)
        return ur_misuse(error, _("--sofa is for responses, not for filters"));
    g_autoptr(UrMesh) mesh =
        ur_mesh_new(invocation->scene, filters, (const char *const *)axes, error);
    if (!mesh)
        return false;
    g_auto(GStrv) warnings = filters ? ur_scene_list_warnings(invocation->scene)
                                     : ur_scene_list_model_warnings(invocation->scene);
    ur_cli_warn_all(warnings);
    const UrGrid grid = {mesh, invocation->output, filters, restart, sofa};
    UrGridCounts counts;
    const bool done = ur_grid_write(&grid, invocation->progress, &counts, error);
    if (counts.unusable > 0)
        ur_cli_warn(
            ngettext("%zu point is left out, since a microphone would lie on a loudspeaker.",
                     "%zu points are left out, since a microphone would lie on a "
                     "loudspeaker.",
                     counts.unusable),
            counts.unusable);
    if (done)
        ur_cli_print(_("Files written: %zu. Kept from an earlier run: %zu.\n"), counts.written,
                     counts.kept);
    else if (counts.written + counts.kept > 0)
        ur_cli_note(
            _("Files finished: %zu of %zu. To go on, run the command again without --restart."),
            counts.written + counts.kept, mesh->count - counts.unusable);
    return done;
}

const UrCommand ur_command_grid = {
    .name = "grid",
    .usage = "SCENE --x VALUES --y VALUES --z VALUES -o FOLDER",
    .summary = N_("Write responses or filters for a mesh of listener positions"),
    .details = N_("VALUES is a list, or a range FROM:TO:COUNT, in metres. The listener is the mean "
                  "of the\nmicrophones, which move together. Each position gets a WAV file, and "
                  "index.csv lists\nthem. After an interruption, the same command goes on where it "
                  "stopped."),
    .takes = UR_TAKES_SCENE | UR_TAKES_OUTPUT | UR_MAKES_NO_FILTER,
    .min_operands = 1,
    .max_operands = 1,
    .options = options,
    .filter_option = &filters,
    .run = run,
};
