#include "app/tools.h"

#include <glib/gi18n.h>

#include "app/acoustics/acoustics-dialog.h"
#include "app/acoustics/excitation-dialog.h"
#include "app/calibrate/calibrate-dialog.h"
#include "app/chooser.h"
#include "app/correction.h"
#include "app/documents/naming.h"
#include "app/measure/import-dialog.h"
#include "app/measure/measurements-dialog.h"
#include "app/notice.h"
#include "app/playback/filter-export-dialog.h"
#include "app/playback/listen-dialog.h"
#include "app/playback/render-dialog.h"
#include "panes/pane.h"
#include "panes/report.h"
#include "scene/routing.h"
#include "study/optimise.h"

#define BAR_KEY "ur-job-bar"

/* What Optimise and the report work from, and on. */
typedef struct {
    UrScene *scene;
    UrScene *best;
    char *name, *path;
    size_t speaker, microphone;
} Task;

static void free_task(void *data)
{
    Task *task = data;
    ur_scene_free(task->scene);
    g_clear_pointer(&task->best, ur_scene_free);
    g_free(task->name);
    g_free(task->path);
    g_free(task);
}

static void start(GtkWindow *window, UrJobWork work, UrJobDone done, const char *path)
{
    UrSession *session = ur_session_of(window);
    const UrScene *scene = ur_session_scene(session);
    Task *task = g_new(Task, 1);
    *task = (Task){.scene = ur_scene_copy(scene),
                   .name = ur_scene_display_name(scene, ur_session_path(session)),
                   .path = g_strdup(path),
                   .speaker = ur_session_speaker(session),
                   .microphone = ur_session_microphone(session)};
    ur_job_start(GTK_WIDGET(window), g_object_get_data(G_OBJECT(window), BAR_KEY), work, done, task,
                 free_task);
}

static bool optimise(void *data, const UrProgress *progress, GError **error)
{
    Task *task = data;
    g_autoptr(UrPipeline) pipeline = ur_pipeline_new();
    task->best = ur_optimise(pipeline, task->scene, UR_GOAL_CLARITY, progress, error);
    return task->best != NULL;
}

static void on_optimised(GtkWidget *window, void *data, const GError *error)
{
    const Task *task = data;
    const UrScene *best = task->best;
    UrSession *session = ur_session_of(window);
    if (error)
        ur_show_error(window, _("Could Not Optimise"), error);
    else if (!ur_scene_equal(task->scene, ur_session_scene(session)))
        ur_toast(window, _("The scene changed during the search, so nothing was set."));
    else if (ur_scene_equal(best, task->scene) || !ur_session_commit(session, best, NULL))
        ur_toast(window, _("No settings were found that score better than these."));
    else if (ur_scene_has_listeners(best))
        ur_toast(window, _("The sound is clearest at D = %.3g s."), best->design.delay);
    else if (best->design.method != UR_METHOD_WINDOWED)
        ur_toast(window, _("The sound is clearest at β = %.3g and D = %.3g s."), best->design.beta,
                 best->design.delay);
    else if (isnan(best->design.tau))
        ur_toast(window, _("The sound is clearest at β = %.3g and D = %.3g s, with no window."),
                 best->design.beta, best->design.delay);
    else
        ur_toast(window, _("The sound is clearest at β = %.3g, D = %.3g s and τ = %.3g s."),
                 best->design.beta, best->design.delay, best->design.tau);
}

static void on_optimise(GSimpleAction *action, GVariant *target, void *window)
{
    start(window, optimise, on_optimised, NULL);
}

static void on_corrected(GtkWidget *window, void *data, const GError *error)
{
    const UrCorrectionJob *job = data;
    UrSession *session = ur_session_of(window);
    if (error) {
        ur_show_error(window, _("Could Not Correct the Room"), error);
    } else if (!ur_scene_equal(job->given, ur_session_scene(session))) {
        ur_toast(window, _("The scene changed during the search, so nothing was set."));
    } else if (ur_scene_equal(job->corrected, job->given)) {
        ur_toast(window, _("The scene has these settings already."));
    } else {
        ur_session_set_notes(session, job->notes);
        ur_session_commit(session, job->corrected, NULL);
        ur_session_set_pair(session, 0, ur_pane_usual_microphone(job->corrected));
    }
}

static void on_correct(GSimpleAction *action, GVariant *target, void *window)
{
    ur_job_start(window, g_object_get_data(window, BAR_KEY), ur_correction_job_run, on_corrected,
                 ur_correction_job_new(ur_session_scene(ur_session_of(window)), NULL),
                 ur_correction_job_free);
}

static bool write_report(void *data, const UrProgress *progress, GError **error)
{
    const Task *task = data;
    return ur_report_write(task->scene, task->name, task->speaker, task->microphone, task->path,
                           progress, error);
}

static void on_reported(GtkWidget *window, void *data, const GError *error)
{
    const Task *task = data;
    g_autofree char *name = g_filename_display_basename(task->path);
    if (error)
        ur_show_error(window, _("Could Not Write the Report"), error);
    else
        ur_toast(window, _("The report is in “%s”."), name);
}

static void on_report_chosen(GtkWidget *window, const char *const *paths)
{
    g_autoptr(GError) error = NULL;
    if (ur_session_check_output(ur_session_of(window), paths[0], &error))
        start(GTK_WINDOW(window), write_report, on_reported, paths[0]);
    else
        ur_show_error(window, _("Could Not Write the Report"), error);
}

static void on_report(GSimpleAction *action, GVariant *target, void *window)
{
    UrSession *session = ur_session_of(window);
    const char *path = ur_session_path(session);
    g_autofree char *name = ur_scene_file_name(ur_session_scene(session), path, "pdf");
    const UrChooser chooser = {
        UR_CHOOSE_SAVE, _("Export Report"), _("PDF documents"), "pdf", name, path};
    ur_choose(window, &chooser, on_report_chosen);
}

static void present_import(GtkWindow *parent, UrSession *session)
{
    ur_import_dialog_present(parent, session, NULL);
}

static const struct {
    const char *action;
    void (*present)(GtkWindow *parent, UrSession *session);
} dialogs[] = {
    {"import", present_import},
    {"measurements", ur_measurements_dialog_present},
    {"acoustics", ur_acoustics_dialog_present},
    {"calibrate", ur_calibrate_dialog_present},
    {"excitation", ur_excitation_dialog_present},
    {"listen", ur_listen_dialog_present},
    {"render", ur_render_dialog_present},
    {"export-filters", ur_filter_export_dialog_present},
};

static void on_dialog(GSimpleAction *action, GVariant *target, void *window)
{
    for (size_t n = 0; n < G_N_ELEMENTS(dialogs); n++)
        if (g_str_equal(dialogs[n].action, g_action_get_name(G_ACTION(action))))
            dialogs[n].present(window, ur_session_of(window));
}

void ur_tools_attach(GtkWindow *window, UrJobBar *bar)
{
    static const GActionEntry jobs[] = {
        {"optimise", on_optimise}, {"correct", on_correct}, {"report", on_report}};
    GActionMap *map = G_ACTION_MAP(window);
    g_object_set_data(G_OBJECT(window), BAR_KEY, bar);
    ur_session_connect(ur_session_of(window), "loaded", ur_job_bar_cancel, bar);
    g_action_map_add_action_entries(map, jobs, G_N_ELEMENTS(jobs), window);
    for (size_t n = 0; n < G_N_ELEMENTS(jobs); n++)
        g_object_bind_property(bar, "busy", g_action_map_lookup_action(map, jobs[n].name),
                               "enabled", G_BINDING_INVERT_BOOLEAN);
    for (size_t n = 0; n < G_N_ELEMENTS(dialogs); n++)
        g_action_map_add_action_entries(map, &(GActionEntry){dialogs[n].action, on_dialog}, 1,
                                        window);
}
