#include "app/acoustics/acoustics-dialog.h"

#include <glib/gi18n.h>

#include "app/acoustics/parameter-table.h"
#include "app/dialogs/dialog-parts.h"
#include "app/dialogs/pair-chooser.h"
#include "app/job.h"
#include "app/notice.h"
#include "app/widgets.h"
#include "core/number.h"
#include "scene/derived.h"
#include "study/survey.h"

#define UR_TYPE_ACOUSTICS_DIALOG (ur_acoustics_dialog_get_type())
G_DECLARE_FINAL_TYPE(UrAcousticsDialog, ur_acoustics_dialog, UR, ACOUSTICS_DIALOG, AdwWindow)

struct _UrAcousticsDialog {
    AdwWindow parent;
    UrSession *session;
    GtkLabel *sabine, *simulated, *measured, *measured_help, *notes;
    GtkWidget *use_button;
    GtkToggleButton *show_measured;
    UrPairChooser *pair;
    GtkGrid *table, *legend;
    UrJobBar *job_bar;
    UrSurvey *survey;
};

G_DEFINE_FINAL_TYPE(UrAcousticsDialog, ur_acoustics_dialog, ADW_TYPE_WINDOW)

typedef struct {
    UrScene *scene;
    UrSurvey *survey;
} Job;

static void show_table(UrAcousticsDialog *self)
{
    const UrSurvey *survey = self->survey;
    const size_t speaker = ur_session_speaker(self->session);
    const size_t microphone = ur_session_microphone(self->session);
    if (!survey || speaker >= survey->speakers || microphone >= survey->microphones)
        return;
    const bool is_measured =
        gtk_toggle_button_get_active(self->show_measured) && survey->measured.pairs;
    const UrRoomParameters *pairs = is_measured ? survey->measured.pairs : survey->simulated.pairs;
    const UrRoomParameters *shown = &pairs[ur_survey_index(survey, speaker, microphone)];
    ur_parameter_table_fill(self->table, shown);
    const char *note = is_measured && shown->state == UR_RESPONSE_SILENT
                           ? _("This pair was not measured.")
                           : ur_response_state_help(shown->state);
    if (!survey->measured.pairs && survey->warnings[0])
        ur_show_notes(self->notes, survey->warnings);
    else
        ur_show_note(self->notes, note);
}

static void show_time(GtkLabel *label, double t60, unsigned doubts)
{
    g_autofree char *text = ur_t60_text(t60, doubts);
    g_autofree char *help = ur_doubts_help(doubts);
    gtk_label_set_text(label, text);
    gtk_widget_set_tooltip_text(GTK_WIDGET(label), help);
}

static void show_survey(UrAcousticsDialog *self)
{
    const UrSurvey *survey = self->survey;
    show_time(self->sabine, survey->sabine_t60, 0);
    show_time(self->simulated, survey->simulated.t60, survey->simulated.doubts);
    show_time(self->measured, survey->measured.t60, survey->measured.doubts);
    const char *lack = survey->warnings[0] ? _("None of the scene’s recordings can be used.")
                                           : _("This scene has no measurements.");
    gtk_label_set_text(self->measured_help, survey->measured.pairs
                                                ? _("At 500 Hz and 1 kHz, over the measured pairs.")
                                                : lack);
    gtk_widget_set_sensitive(self->use_button, !isnan(survey->measured.t60));
    gtk_widget_set_sensitive(GTK_WIDGET(self->show_measured), survey->measured.pairs != NULL);
    show_table(self);
}

static void free_job(void *data)
{
    Job *job = data;
    ur_scene_free(job->scene);
    ur_survey_free(job->survey);
    g_free(job);
}

static bool work(void *data, const UrProgress *progress, GError **error)
{
    Job *job = data;
    job->survey = ur_survey_new(job->scene, progress, error);
    return job->survey != NULL;
}

static void finish(GtkWidget *owner, void *data, const GError *error)
{
    UrAcousticsDialog *self = UR_ACOUSTICS_DIALOG(owner);
    Job *job = data;
    if (error) {
        ur_show_note(self->notes, error->message);
        return;
    }
    if (!self->survey && job->survey->measured.pairs)
        gtk_toggle_button_set_active(self->show_measured, TRUE);
    ur_survey_free(self->survey);
    self->survey = g_steal_pointer(&job->survey);
    show_survey(self);
}

static void start_survey(UrAcousticsDialog *self)
{
    Job *job = g_new0(Job, 1);
    job->scene = ur_scene_copy(ur_session_scene(self->session));
    ur_job_start(GTK_WIDGET(self), self->job_bar, work, finish, job, free_job);
}

static void use_measured(UrAcousticsDialog *self)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(UrScene) scene = ur_scene_copy(ur_session_scene(self->session));
    if (ur_scene_set_t60(scene, self->survey->measured.t60, &error) &&
        ur_session_commit(self->session, scene, &error))
        ur_toast(GTK_WIDGET(self), _("ā is now %s"),
                 ur_number_significant(ur_scene_mean_absorption(scene), 3).text);
    else
        ur_show_error(GTK_WIDGET(self), _("Could Not Set the Absorption"), error);
}

static void ur_acoustics_dialog_finalize(GObject *object)
{
    ur_survey_free(UR_ACOUSTICS_DIALOG(object)->survey);
    G_OBJECT_CLASS(ur_acoustics_dialog_parent_class)->finalize(object);
}

static void ur_acoustics_dialog_class_init(UrAcousticsDialogClass *class)
{
    G_OBJECT_CLASS(class)->finalize = ur_acoustics_dialog_finalize;
    GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);
    ur_dialog_set_template(widget, "acoustics-dialog");
    UR_BIND_CHILDREN(widget, UrAcousticsDialog, sabine, simulated, measured, measured_help, notes,
                     use_button, show_measured, pair, table, legend, job_bar);
    UR_BIND_CALLBACKS(widget, show_table, use_measured);
}

static void ur_acoustics_dialog_init(UrAcousticsDialog *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    ur_parameter_legend_fill(self->legend);
}

void ur_acoustics_dialog_present(GtkWindow *parent, UrSession *session)
{
    UrAcousticsDialog *self = ur_dialog_new(UR_TYPE_ACOUSTICS_DIALOG, parent, session);
    self->session = session;
    ur_pair_chooser_bind(self->pair, session, true);
    ur_session_connect(session, "pair-changed", show_table, self);
    ur_session_connect(session, "scene-changed", start_survey, self);
    gtk_window_present(GTK_WINDOW(self));
    start_survey(self);
}
