#include "app/acoustics/excitation-dialog.h"

#include <glib/gi18n.h>

#include "app/dialogs/dialog-parts.h"
#include "app/dialogs/file-row.h"
#include "app/dialogs/rate-prompt.h"
#include "app/job.h"
#include "app/notice.h"
#include "app/widgets.h"
#include "io/audio-file.h"
#include "io/excitation-file.h"
#include "wording/excitation.h"

#define RESPONSE_KEY "ur-response-path"

#define UR_TYPE_EXCITATION_DIALOG (ur_excitation_dialog_get_type())
G_DECLARE_FINAL_TYPE(UrExcitationDialog, ur_excitation_dialog, UR, EXCITATION_DIALOG, AdwWindow)

struct _UrExcitationDialog {
    AdwWindow parent;
    UrSession *session;
    AdwComboRow *kind, *rate;
    GtkSpinButton *level, *duration, *low, *high, *silence, *order, *repeats;
    GtkWidget *duration_row, *save_button, *deconvolve_button;
    GtkLabel *summary, *notes;
    UrFileRow *excitation, *recording;
    UrJobBar *job_bar;
};

G_DEFINE_FINAL_TYPE(UrExcitationDialog, ur_excitation_dialog, ADW_TYPE_WINDOW)

typedef struct {
    char *output;
    UrExcitation settings;        /* to generate */
    char *recording, *excitation; /* to deconvolve */
    int rate;                     /* of those files, if they hold none */
    char **notes;
} Job;

static void free_job(void *data)
{
    Job *job = data;
    g_free(job->output);
    g_free(job->recording);
    g_free(job->excitation);
    g_strfreev(job->notes);
    g_free(job);
}

static UrExcitation chosen_settings(UrExcitationDialog *self)
{
    return (UrExcitation){.kind = adw_combo_row_get_selected(self->kind),
                          .rate = ur_rate_row_rate(self->rate),
                          .level_db = gtk_spin_button_get_value(self->level),
                          .duration = gtk_spin_button_get_value(self->duration),
                          .low_hz = gtk_spin_button_get_value(self->low),
                          .high_hz = gtk_spin_button_get_value(self->high),
                          .silence = gtk_spin_button_get_value(self->silence),
                          .order = gtk_spin_button_get_value_as_int(self->order),
                          .repeats = gtk_spin_button_get_value_as_int(self->repeats)};
}

static void update(UrExcitationDialog *self)
{
    if (!self->session || ur_rate_row_rate(self->rate) == 0)
        return;
    const UrExcitation settings = chosen_settings(self);
    g_autoptr(GError) error = NULL;
    const bool is_valid = ur_excitation_check(&settings, &error);
    g_autofree char *summary =
        is_valid ? ur_excitation_summary(&settings) : g_strdup(error->message);
    gtk_label_set_text(self->summary, summary);
    gtk_widget_set_css_classes(GTK_WIDGET(self->summary),
                               (const char *[]){is_valid ? "dim-label" : "error", NULL});
    gtk_widget_set_sensitive(self->save_button, is_valid);
    gtk_widget_set_sensitive(self->deconvolve_button, ur_file_row_path(self->recording) != NULL);
}

static void change_kind(UrExcitationDialog *self)
{
    if (!self->session)
        return;
    const UrExcitationKind kind = adw_combo_row_get_selected(self->kind);
    gtk_widget_set_visible(self->duration_row, kind == UR_EXCITATION_SWEEP);
    gtk_spin_button_set_value(self->level, ur_excitation_default(kind).level_db);
    update(self);
}

static bool generate(void *data, const UrProgress *progress, GError **error)
{
    const Job *job = data;
    g_autoptr(UrSignals) signal =
        ur_excitation_check(&job->settings, error) ? ur_excitation_generate(&job->settings) : NULL;
    return signal && ur_progress_step(progress, 0.5, _("Saving"), error) &&
           ur_audio_write(job->output, signal, error);
}

static void finish_generating(GtkWidget *owner, void *data, const GError *error)
{
    const Job *job = data;
    if (!error)
        ur_file_row_set_path(UR_EXCITATION_DIALOG(owner)->excitation, job->output);
    ur_tell_saved(owner, job->output, error);
}

static void generate_to(GtkWidget *owner, const char *const *paths)
{
    UrExcitationDialog *self = UR_EXCITATION_DIALOG(owner);
    if (!ur_may_write(self, self->session, paths[0]))
        return;
    Job *job = g_new(Job, 1);
    *job = (Job){g_strdup(paths[0]), chosen_settings(self)};
    ur_job_start(owner, self->job_bar, generate, finish_generating, job, free_job);
}

static void choose_excitation_file(UrExcitationDialog *self)
{
    g_autofree char *name =
        g_strconcat(ur_excitation_words[chosen_settings(self).kind], ".wav", NULL);
    ur_choose_wav(self, _("Save the Excitation"), name, generate_to);
}

static bool deconvolve(void *data, const UrProgress *progress, GError **error)
{
    Job *job = data;
    job->notes = ur_deconvolve_files(job->recording, job->excitation, job->output, NAN, job->rate,
                                     progress, error);
    return job->notes != NULL;
}

static void deconvolve_at(GtkWidget *owner, int rate);

static void finish_deconvolving(GtkWidget *owner, void *data, const GError *error)
{
    const Job *job = data;
    ur_show_notes(UR_EXCITATION_DIALOG(owner)->notes, job->notes);
    if (ur_prompt_for_rate(owner, error, deconvolve_at))
        return;
    if (error)
        ur_show_error(owner, _("Could Not Deconvolve"), error);
    else
        ur_tell_saved(owner, job->output, NULL);
}

static void deconvolve_at(GtkWidget *owner, int rate)
{
    UrExcitationDialog *self = UR_EXCITATION_DIALOG(owner);
    Job *job = g_new(Job, 1);
    *job = (Job){.output = g_strdup(g_object_get_data(G_OBJECT(self), RESPONSE_KEY)),
                 .recording = g_strdup(ur_file_row_path(self->recording)),
                 .excitation = g_strdup(ur_file_row_path(self->excitation)),
                 .rate = rate};
    ur_job_start(owner, self->job_bar, deconvolve, finish_deconvolving, job, free_job);
}

static void deconvolve_to(GtkWidget *owner, const char *const *paths)
{
    if (!ur_may_write(owner, UR_EXCITATION_DIALOG(owner)->session, paths[0]))
        return;
    g_object_set_data_full(G_OBJECT(owner), RESPONSE_KEY, g_strdup(paths[0]), g_free);
    deconvolve_at(owner, 0);
}

static void choose_response_file(UrExcitationDialog *self)
{
    ur_choose_wav(self, _("Save the Response"), _("response.wav"), deconvolve_to);
}

static void ur_excitation_dialog_class_init(UrExcitationDialogClass *class)
{
    GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);
    ur_dialog_set_template(widget, "excitation-dialog");
    UR_BIND_CHILDREN(widget, UrExcitationDialog, kind, rate, level, duration, low, high, silence,
                     order, repeats, duration_row, save_button, deconvolve_button, summary, notes,
                     excitation, recording, job_bar);
    UR_BIND_CALLBACKS(widget, update, change_kind, choose_excitation_file, choose_response_file);
}

static void ur_excitation_dialog_init(UrExcitationDialog *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    const UrExcitation usual = ur_excitation_default(UR_EXCITATION_SWEEP);
    ur_rate_row_fill(self->rate, usual.rate);
    gtk_spin_button_set_value(self->duration, usual.duration);
    gtk_spin_button_set_value(self->low, usual.low_hz);
    gtk_spin_button_set_value(self->high, usual.high_hz);
    gtk_spin_button_set_value(self->silence, usual.silence);
    gtk_spin_button_set_value(self->order, usual.order);
    gtk_spin_button_set_value(self->repeats, usual.repeats);
}

void ur_excitation_dialog_present(GtkWindow *parent, UrSession *session)
{
    UrExcitationDialog *self = ur_dialog_new(UR_TYPE_EXCITATION_DIALOG, parent, session);
    self->session = session;
    change_kind(self);
    gtk_window_present(GTK_WINDOW(self));
}
