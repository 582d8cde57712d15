/* sweep: scores over lists and ranges of scene values. */
#include <glib/gi18n.h>
#include <string.h>

#include "batch/sweep.h"
#include "cli/commands.h"
#include "core/atomic-file.h"

static char **variations;
static gboolean means;

static const GOptionEntry options[] = {
    {"vary", 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &variations,
     N_("Give a key of the scene these values in turn; may be repeated"), N_("SECTION.KEY=VALUES")},
    {"mean", 0, 0, G_OPTION_ARG_NONE, &means,
     N_("Write one row of mean scores for each combination")},
    {NULL},
};

static bool run(const UrInvocation *invocation, GError **error)
{
    if (!variations)
        return ur_misuse(error, _("--vary must say what to vary"));
    g_autoptr(UrSweep) sweep =
        ur_sweep_new(invocation->scene, (const char *const *)variations, invocation->output, error);
    if (!sweep)
        return false;
    /* Opened first, so that a bad path is refused before the work. */
    g_autoptr(UrAtomicFile) file = NULL;
    if (invocation->output) {
        file = ur_atomic_file_new(invocation->output, error);
        if (!file)
            return false;
    }

    g_autofree char *csv = ur_sweep_run(sweep, means, invocation->progress, error);
    if (!csv)
        return false;
    const GPtrArray *warnings = ur_sweep_warnings(sweep);
    for (size_t i = 0; i < warnings->len; i++)
        ur_cli_warn("%s", (const char *)warnings->pdata[i]);
    if (file)
        return ur_atomic_file_write(file, csv, strlen(csv), error) &&
               ur_atomic_file_commit(file, error);
    ur_cli_print("%s", csv);
    return true;
}

const UrCommand ur_command_sweep = {
    .name = "sweep",
    .usage = "SCENE --vary SECTION.KEY=VALUES… [-o scores.csv]",
    .summary = N_("Score every combination of some scene values, as CSV"),
    .details = N_("VALUES is a list, or a range FROM:TO:COUNT that may end in :log.\n"
                  "Put “;” between values that hold spaces or decimal commas.\n"
                  "\n"
                  "  --vary inversion.tau=0.03,0.06,off\n"
                  "  --vary inversion.beta=1e-4:1:9:log\n"
                  "  --vary 'microphone 1.position=-0.5 0.5 0.3; -0.4 0.5 0.3'"),
    .takes = UR_TAKES_SCENE | UR_TAKES_OPTIONAL_OUTPUT,
    .min_operands = 1,
    .max_operands = 1,
    .options = options,
    .run = run,
};
