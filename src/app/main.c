#include <glib/gi18n.h>

#include "app/application.h"
#include "app/job.h"
#include "app/launch.h"
#include "app/software/renderer.h"
#include "app/stopwatch.h"
#include "config.h"
#include "core/priority.h"
#include "system/startup.h"

enum { EXIT_USAGE = 2 };

typedef struct {
    char **paths;
    gboolean version, measure;
} Options;

static bool parse(Options *options, int argc, char **argv)
{
    const GOptionEntry entries[] = {
        {"version", 0, 0, G_OPTION_ARG_NONE, &options->version, N_("Print the version")},
        {"measure", 0, 0, G_OPTION_ARG_NONE, &options->measure,
         N_("Time the start and a drag of each slider, print JSON, and quit")},
        {G_OPTION_REMAINING, 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &options->paths, NULL,
         N_("[SCENE | WAV... | FOLDER]")},
        {NULL},
    };
    g_autoptr(GOptionContext) context = g_option_context_new(NULL);
    g_option_context_set_summary(context, _("Open the workbench on a scene or on recordings."));
    g_option_context_add_main_entries(context, entries, GETTEXT_PACKAGE);
    g_autoptr(GError) error = NULL;
    if (g_option_context_parse(context, &argc, &argv, &error))
        return true;
    g_printerr("unroom: %s\n", error->message);
    return false;
}

static void on_activate(GtkApplication *application, UrLaunch *launch)
{
    if (!launch->session)
        return;
    ur_launch_present(launch, application);
    ur_launch_clear(launch);
}

static int run(UrLaunch *launch, bool measure, gint64 started)
{
    if (launch->error)
        g_printerr("unroom: %s\n", launch->error->message);
    if (launch->error && measure)
        return EXIT_FAILURE;
    if (!gtk_init_check()) {
        g_printerr("unroom: %s\n", _("there is no display; unroom-cli works without one"));
        return EXIT_FAILURE;
    }
    g_autoptr(AdwApplication) application = ur_application_new();
    if (measure)
        return ur_stopwatch_run(GTK_APPLICATION(application), launch->session, started);
    g_signal_connect(application, "activate", G_CALLBACK(on_activate), launch);
    return g_application_run(G_APPLICATION(application), 0, NULL);
}

int main(int argc, char **argv)
{
    const gint64 started = ur_stopwatch_process_start();
    ur_startup();
    ur_priority_favour_main_thread();
    ur_renderer_choose();
    gtk_disable_setlocale();
    g_set_application_name("Unroom");
    Options options = {0};
    if (!parse(&options, argc, argv))
        return EXIT_USAGE;
    g_auto(GStrv) paths = options.paths;
    if (options.version) {
        g_print("unroom %s\n", UR_VERSION);
        return EXIT_SUCCESS;
    }

    UrLaunch launch = ur_launch_prepare((const char *const *)paths);
    const int status = run(&launch, options.measure, started);
    ur_launch_clear(&launch);

    /* Cancelled jobs still need to delete their half-written files. */
    if (gdk_display_get_default())
        gdk_display_flush(gdk_display_get_default());
    while (ur_jobs_running() > 0)
        g_main_context_iteration(NULL, TRUE);
    /* The worker writes no file, and may be in a transform that takes seconds. _Exit skips both the
     * wait and the libraries' exit handlers, which must not run beside it. */
    fflush(NULL);
    _Exit(status);
}
