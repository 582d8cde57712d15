/* sweep: scores over lists and ranges of scene values. */
#include <errno.h>
#include <glib/gi18n.h>
#include <glib/gstdio.h>
#include <signal.h>
#include <stdatomic.h>
#include <string.h>
#include <unistd.h>

#include "batch/sweep.h"
#include "cli/commands.h"
#include "system/atomic-file.h"

static char **variations;
static gboolean means;

static const GOptionEntry options[] = {
    {"vary", 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &variations,
     N_("Give a key of the scene these values in turn; may be repeated"), N_("SECTION.KEY=VALUES")},
    {"mean", 0, 0, G_OPTION_ARG_NONE, &means,
     N_("Write one row of mean scores for each combination")},
    {NULL},
};

/* Turns SIGTERM into SIGINT, but only once: `timeout` signals twice, and a second SIGINT exits. */
static void interrupt_once(int number)
{
    static atomic_flag sent = ATOMIC_FLAG_INIT;
    if (!atomic_flag_test_and_set(&sent))
        kill(getpid(), SIGINT);
}

/* scores.partial.csv for scores.csv, numbered if an earlier sweep left one. NULL for an output that
 * is no regular file, or where no file can be made. */
static FILE *open_journal(const char *output, char **path)
{
    if (g_file_test(output, G_FILE_TEST_EXISTS) && !g_file_test(output, G_FILE_TEST_IS_REGULAR))
        return NULL;
    const int stem =
        (int)(strlen(output) - (g_str_has_suffix(output, ".csv") ? strlen(".csv") : 0));
    for (unsigned number = 1;; number++) {
        g_autofree char *name = number == 1
                                    ? g_strdup_printf("%.*s.partial.csv", stem, output)
                                    : g_strdup_printf("%.*s.partial-%u.csv", stem, output, number);
        FILE *journal = fopen(name, "wxe");
        if (journal)
            *path = g_steal_pointer(&name);
        if (journal || errno != EEXIST)
            return journal;
    }
}

/* Saves an unfinished sweep beside the output, so that it is never taken for a complete one. */
static void keep_rows(const UrSweep *sweep, const char *csv, const char *journal_path)
{
    ur_cli_note(_("Combinations finished: %zu of %zu."), ur_sweep_finished(sweep),
                ur_sweep_count(sweep));
    if (!journal_path) {
        ur_cli_print("%s", csv);
        return;
    }
    /* If this fails, the journal still has the rows, in the order of computing. */
    (void)ur_write_file(journal_path, csv, strlen(csv), NULL);
    g_autofree char *name = g_filename_display_name(journal_path);
    ur_cli_note(_("Their rows are in %s."), name);
}

static bool run(const UrInvocation *invocation, GError **error)
{
    if (!variations)
        return ur_misuse(error, _("--vary must say what to vary"));
    g_autoptr(UrSweep) sweep =
        ur_sweep_new(invocation->scene, (const char *const *)variations, invocation->output, error);
    if (!sweep)
        return false;
    /* Opened first, so that a bad path is refused before the work. */
    g_autoptr(UrAtomicFile) file =
        invocation->output ? ur_atomic_file_new(invocation->output, error) : NULL;
    if (invocation->output && !file)
        return false;

    sigaction(SIGTERM, &(struct sigaction){.sa_handler = interrupt_once, .sa_flags = SA_RESTART},
              NULL);
    g_autofree char *journal_path = NULL;
    FILE *journal = file ? open_journal(invocation->output, &journal_path) : NULL;
    bool done = ur_sweep_run(sweep, means, journal, invocation->progress, error);
    if (journal)
        (void)fclose(journal);
    const GPtrArray *warnings = ur_sweep_warnings(sweep);
    for (size_t i = 0; i < warnings->len; i++)
        ur_cli_warn("%s", (const char *)warnings->pdata[i]);

    g_autofree char *csv = ur_sweep_csv(sweep);
    if (done && file)
        done = ur_atomic_file_write(file, csv, strlen(csv), error) &&
               ur_atomic_file_commit(file, error);
    else if (done)
        ur_cli_print("%s", csv);
    if (!done && ur_sweep_finished(sweep) > 0)
        keep_rows(sweep, csv, journal_path);
    else if (journal_path)
        g_unlink(journal_path);
    return done;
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
