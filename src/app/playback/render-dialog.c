#include "app/playback/render-dialog.h"

#include <glib/gi18n.h>

#include "app/dialogs/dialog-parts.h"
#include "app/dialogs/file-row.h"
#include "app/dialogs/verdict-note.h"
#include "app/job.h"
#include "app/notice.h"
#include "app/widgets.h"
#include "playback/chain.h"
#include "playback/render.h"
#include "scene/derived.h"
#include "scene/routing.h"

#define UR_TYPE_RENDER_DIALOG (ur_render_dialog_get_type())
G_DECLARE_FINAL_TYPE(UrRenderDialog, ur_render_dialog, UR, RENDER_DIALOG, AdwWindow)

struct _UrRenderDialog {
    AdwWindow parent;
    UrSession *session;
    AdwPreferencesGroup *files;
    UrFileRow *input, *feeds, *heard;
    AdwActionRow *heard_row;
    GtkSwitch *with_heard;
    GtkWidget *render_button;
    GtkLabel *verdict, *notes;
    UrJobBar *job_bar;
};

G_DEFINE_FINAL_TYPE(UrRenderDialog, ur_render_dialog, ADW_TYPE_WINDOW)

typedef struct {
    UrScene *scene;
    char *input, *feeds, *heard;
    UrRenderReport report;
} Job;

static void free_job(void *data)
{
    Job *job = data;
    ur_scene_free(job->scene);
    g_free(job->input);
    g_free(job->feeds);
    g_free(job->heard);
    ur_render_report_clear(&job->report);
    g_free(job);
}

static bool work(void *data, const UrProgress *progress, GError **error)
{
    Job *job = data;
    const UrRenderRequest request = {job->input, job->feeds, job->heard, NAN};
    return ur_render(job->scene, &request, progress, &job->report, error);
}

static void finish(GtkWidget *owner, void *data, const GError *error)
{
    const Job *job = data;
    ur_show_notes(UR_RENDER_DIALOG(owner)->notes, job->report.notes);
    if (error)
        ur_show_error(owner, _("Could Not Render"), error);
}

static const char *heard_path(UrRenderDialog *self)
{
    return gtk_switch_get_active(self->with_heard) ? ur_file_row_path(self->heard) : NULL;
}

static void render(UrRenderDialog *self)
{
    const char *feeds = ur_file_row_path(self->feeds), *heard = heard_path(self);
    if (!ur_may_write(self, self->session, feeds) ||
        (heard && !ur_may_write(self, self->session, heard)))
        return;
    Job *job = g_new(Job, 1);
    *job = (Job){ur_scene_copy(ur_session_scene(self->session)),
                 g_strdup(ur_file_row_path(self->input)), g_strdup(feeds), g_strdup(heard)};
    ur_show_notes(self->notes, NULL);
    ur_job_start(GTK_WIDGET(self), self->job_bar, work, finish, job, free_job);
}

static void update(UrRenderDialog *self)
{
    gtk_widget_set_sensitive(self->render_button,
                             ur_file_row_path(self->input) && ur_file_row_path(self->feeds) &&
                                 (heard_path(self) || !gtk_switch_get_active(self->with_heard)));
}

static void ur_render_dialog_class_init(UrRenderDialogClass *class)
{
    GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);
    ur_dialog_set_template(widget, "render-dialog");
    UR_BIND_CHILDREN(widget, UrRenderDialog, files, input, feeds, heard, heard_row, with_heard,
                     render_button, verdict, notes, job_bar);
    UR_BIND_CALLBACKS(widget, render, update);
}

static void ur_render_dialog_init(UrRenderDialog *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    ur_file_row_ask_to_save(self->feeds, _("feeds.wav"));
    ur_file_row_ask_to_save(self->heard, _("heard.wav"));
}

void ur_render_dialog_present(GtkWindow *parent, UrSession *session)
{
    UrRenderDialog *self = ur_dialog_new(UR_TYPE_RENDER_DIALOG, parent, session);
    self->session = session;
    const UrScene *scene = ur_session_scene(session);
    g_autofree char *description =
        /* Translators: %s is such as "one for each listener". */
        g_strdup_printf(_("Channels of the audio: %zu, %s. The feeds get one for each loudspeaker "
                          "(%zu)."),
                        ur_scene_routing(scene).input_count, ur_inputs_phrase(scene),
                        scene->points.speaker_count);
    adw_preferences_group_set_description(self->files, description);
    adw_action_row_set_subtitle(self->heard_row, ur_chain_room_sentence(ur_scene_against(scene)));
    ur_verdict_note_bind(self->verdict, session);
    gtk_window_present(GTK_WINDOW(self));
}
