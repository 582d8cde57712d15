#include "app/playback/listen-dialog.h"

#include <glib/gi18n.h>

#include "app/dialogs/dialog-parts.h"
#include "app/dialogs/file-row.h"
#include "app/dialogs/pair-chooser.h"
#include "app/dialogs/verdict-note.h"
#include "app/job.h"
#include "app/notice.h"
#include "app/playback/player.h"
#include "app/widgets.h"
#include "io/audio-file.h"
#include "playback/audition-files.h"
#include "playback/binaural.h"
#include "scene/routing.h"
#include "system/atomic-file.h"

#define UR_TYPE_LISTEN_DIALOG (ur_listen_dialog_get_type())
G_DECLARE_FINAL_TYPE(UrListenDialog, ur_listen_dialog, UR, LISTEN_DIALOG, AdwWindow)

enum { SOUND_FROM_FILE = UR_SOUND_CLAPS + 1 }; /* in the list of sounds */

struct _UrListenDialog {
    AdwWindow parent;
    UrSession *session;
    AdwComboRow *sound;
    UrFileRow *file;
    UrPairChooser *pair;
    GtkToggleButton *dry, *filtered;
    GtkMediaControls *controls;
    GtkWidget *silence, *save_button, *binaural_row;
    GtkSwitch *binaural;
    GtkLabel *silence_reason, *verdict, *notes;
    UrJobBar *job_bar;
    UrAudition *audition;
    UrAuditionFiles *files;
    UrPlayer *player;
};

G_DEFINE_FINAL_TYPE(UrListenDialog, ur_listen_dialog, ADW_TYPE_WINDOW)

typedef struct {
    UrScene *scene;
    char *path;
    UrAuditionRequest request;
    bool will_play;
    UrAudition *audition;
    UrAuditionFiles *files;
} Preparation;

typedef struct {
    char *path;
    UrSignals *signals;
} Saving;

static UrVersion chosen_version(UrListenDialog *self)
{
    if (gtk_toggle_button_get_active(self->dry))
        return UR_VERSION_DRY;
    return gtk_toggle_button_get_active(self->filtered) ? UR_VERSION_FILTERED : UR_VERSION_ROOM;
}

static void show_stream(UrListenDialog *self)
{
    gtk_media_controls_set_media_stream(self->controls, ur_player_stream(self->player));
}

static void change_version(UrListenDialog *self, GtkToggleButton *button)
{
    if (!self->player || !gtk_toggle_button_get_active(button))
        return;
    ur_player_choose(self->player, chosen_version(self));
    show_stream(self);
}

static void explain_silence(UrListenDialog *self, const char *reason)
{
    gtk_label_set_text(self->silence_reason, reason);
    gtk_widget_show(self->silence);
    gtk_widget_hide(GTK_WIDGET(self->controls));
    gtk_widget_add_css_class(self->save_button, "suggested-action");
}

static void explain_failure(UrListenDialog *self, const char *message)
{
    g_autofree char *reason = g_strdup_printf(
        _("The sound cannot be played here, but you can save it and play it elsewhere.\n%s"),
        message);
    explain_silence(self, reason);
}

static void start_player(UrListenDialog *self)
{
    self->player = ur_player_new((const char *const *)self->files->paths, chosen_version(self));
    g_signal_connect_swapped(self->player, "failed", G_CALLBACK(explain_failure), self);
    g_signal_connect_swapped(self->player, "ready", G_CALLBACK(show_stream), self);
    GtkMediaStream *stream = ur_player_stream(self->player);
    if (stream && gtk_media_stream_get_error(stream))
        explain_failure(self, gtk_media_stream_get_error(stream)->message);
}

static void forget_audition(UrListenDialog *self)
{
    g_clear_object(&self->player);
    g_clear_pointer(&self->files, ur_audition_files_free);
    g_clear_pointer(&self->audition, ur_audition_free);
}

static void free_preparation(void *data)
{
    Preparation *job = data;
    ur_scene_free(job->scene);
    g_free(job->path);
    ur_audition_free(job->audition);
    ur_audition_files_free(job->files);
    g_free(job);
}

static bool run_preparation(void *data, const UrProgress *progress, GError **error)
{
    Preparation *job = data;
    job->audition = ur_audition_new(job->scene, &job->request, progress, error);
    if (job->audition && job->will_play)
        job->files = ur_audition_files_new(job->audition, error);
    return job->audition && (job->files || !job->will_play);
}

static void finish_preparation(GtkWidget *owner, void *data, const GError *error)
{
    UrListenDialog *self = UR_LISTEN_DIALOG(owner);
    Preparation *job = data;
    if (error) {
        ur_show_note(self->notes, error->message);
        gtk_widget_add_css_class(GTK_WIDGET(self->notes), "error");
        return;
    }
    self->audition = g_steal_pointer(&job->audition);
    self->files = g_steal_pointer(&job->files);
    gtk_widget_remove_css_class(GTK_WIDGET(self->notes), "error");
    ur_show_notes(self->notes, self->audition->notes);
    gtk_widget_set_sensitive(self->save_button, TRUE);
    if (self->files)
        start_player(self);
}

static void prepare(UrListenDialog *self)
{
    if (!self->session)
        return;
    gtk_media_controls_set_media_stream(self->controls, NULL);
    forget_audition(self);
    gtk_widget_set_sensitive(self->save_button, FALSE);
    const guint sound = adw_combo_row_get_selected(self->sound);
    const bool from_file = sound == SOUND_FROM_FILE;
    gtk_widget_set_visible(GTK_WIDGET(self->file), from_file);
    gtk_widget_set_visible(self->binaural_row,
                           ur_can_hear_binaurally(ur_session_scene(self->session),
                                                  ur_session_microphone(self->session)));
    if (from_file && !ur_file_row_path(self->file)) {
        ur_job_bar_cancel(self->job_bar);
        ur_show_notes(self->notes, NULL);
        return;
    }
    Preparation *job = g_new0(Preparation, 1);
    job->scene = ur_scene_copy(ur_session_scene(self->session));
    job->path = from_file ? g_strdup(ur_file_row_path(self->file)) : NULL;
    job->request = (UrAuditionRequest){
        job->path, from_file ? UR_SOUND_PLUCKS : sound, ur_session_speaker(self->session),
        ur_session_microphone(self->session), gtk_switch_get_active(self->binaural)};
    job->will_play = gtk_widget_get_visible(GTK_WIDGET(self->controls));
    ur_job_start(GTK_WIDGET(self), self->job_bar, run_preparation, finish_preparation, job,
                 free_preparation);
}

static void free_saving(void *data)
{
    Saving *job = data;
    g_free(job->path);
    ur_signals_unref(job->signals);
    g_free(job);
}

static bool run_saving(void *data, const UrProgress *progress, GError **error)
{
    const Saving *job = data;
    return ur_audio_write(job->path, job->signals, error);
}

static void finish_saving(GtkWidget *owner, void *data, const GError *error)
{
    ur_tell_saved(owner, ((const Saving *)data)->path, error);
}

static void save_to(GtkWidget *owner, const char *const *paths)
{
    UrListenDialog *self = UR_LISTEN_DIALOG(owner);
    const char *source = ur_file_row_path(self->file);
    g_autoptr(GError) error = NULL;
    if (source && !ur_check_not_input(paths[0], source, &error))
        ur_tell_saved(owner, paths[0], error);
    if (error || !self->audition || !ur_may_write(self, self->session, paths[0]))
        return;
    Saving *job = g_new(Saving, 1);
    *job = (Saving){g_strdup(paths[0]),
                    ur_signals_ref(self->audition->versions[chosen_version(self)])};
    ur_job_start(owner, NULL, run_saving, finish_saving, job, free_saving);
}

static void choose_file(UrListenDialog *self)
{
    const UrVersion version = chosen_version(self);
    const bool is_synthetic =
        version != UR_VERSION_DRY && self->audition->against == UR_AGAINST_SYNTHETIC;
    g_autofree char *name =
        g_strconcat(ur_version_word(version), is_synthetic ? "-synthetic" : "", ".wav", NULL);
    ur_choose_wav(self, _("Save Audio"), name, save_to);
}

/* Sound must stop when the window closes, whoever still holds a reference to it. */
static void ur_listen_dialog_unrealize(GtkWidget *widget)
{
    UrListenDialog *self = UR_LISTEN_DIALOG(widget);
    self->session = NULL;
    gtk_media_controls_set_media_stream(self->controls, NULL);
    forget_audition(self);
    GTK_WIDGET_CLASS(ur_listen_dialog_parent_class)->unrealize(widget);
}

static void ur_listen_dialog_class_init(UrListenDialogClass *class)
{
    GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);
    widget->unrealize = ur_listen_dialog_unrealize;
    ur_dialog_set_template(widget, "listen-dialog");
    UR_BIND_CHILDREN(widget, UrListenDialog, sound, file, pair, dry, filtered, controls, silence,
                     silence_reason, save_button, verdict, notes, job_bar, binaural_row, binaural);
    UR_BIND_CALLBACKS(widget, prepare, change_version, choose_file);
}

static void ur_listen_dialog_init(UrListenDialog *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    if (!ur_has_sound_device())
        explain_silence(self, _("No sound device was found. You can save each version and play it "
                                "elsewhere."));
}

void ur_listen_dialog_present(GtkWindow *parent, UrSession *session)
{
    UrListenDialog *self = ur_dialog_new(UR_TYPE_LISTEN_DIALOG, parent, session);
    self->session = session;
    const UrScene *scene = ur_session_scene(session);
    ur_pair_chooser_bind(self->pair, session,
                         ur_scene_mode(scene) == UR_MODE_SCALAR ||
                             ur_scene_routing(scene).is_for_speakers);
    ur_session_connect(session, "pair-changed", prepare, self);
    ur_verdict_note_bind(self->verdict, session);
    gtk_window_present(GTK_WINDOW(self));
    prepare(self);
}
