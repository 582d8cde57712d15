#include "app/playback/filter-export-dialog.h"

#include <glib/gi18n.h>

#include "app/chooser.h"
#include "app/dialogs/dialog-parts.h"
#include "app/dialogs/verdict-note.h"
#include "app/job.h"
#include "app/notice.h"
#include "app/widgets.h"
#include "io/resample.h"
#include "playback/export.h"
#include "scene/derived.h"
#include "scene/routing.h"

#define UR_TYPE_FILTER_EXPORT_DIALOG (ur_filter_export_dialog_get_type())
G_DECLARE_FINAL_TYPE(UrFilterExportDialog, ur_filter_export_dialog, UR, FILTER_EXPORT_DIALOG,
                     AdwWindow)

struct _UrFilterExportDialog {
    AdwWindow parent;
    UrSession *session;
    AdwComboRow *target, *rate;
    GtkSpinButton *length;
    GtkSwitch *headroom;
    GtkWidget *headroom_row, *devices, *export_button;
    GtkEditable *capture, *playback;
    GtkLabel *verdict, *help, *doubts, *notes;
    UrJobBar *job_bar;
    size_t whole_length; /* of the chosen target at the chosen rate */
};

G_DEFINE_FINAL_TYPE(UrFilterExportDialog, ur_filter_export_dialog, ADW_TYPE_WINDOW)

typedef struct {
    UrScene *scene;
    char *path, *capture, *playback;
    UrFilterExport request;
    UrFilterExportReport report;
} Job;

static void free_job(void *data)
{
    Job *job = data;
    ur_scene_free(job->scene);
    g_free(job->path);
    g_free(job->capture);
    g_free(job->playback);
    ur_filter_export_report_clear(&job->report);
    g_free(job);
}

static bool work(void *data, const UrProgress *progress, GError **error)
{
    Job *job = data;
    return ur_filter_export(job->scene, &job->request, progress, &job->report, error);
}

static void finish(GtkWidget *owner, void *data, const GError *error)
{
    const Job *job = data;
    UrFilterExportDialog *self = UR_FILTER_EXPORT_DIALOG(owner);
    /* The notes need its room on a small screen. */
    adw_expander_row_set_expanded(ADW_EXPANDER_ROW(self->devices), FALSE);
    ur_show_notes(self->notes, error ? NULL : job->report.notes);
    if (error)
        ur_show_error(owner, _("Could Not Export"), error);
}

static UrTarget chosen_target(UrFilterExportDialog *self)
{
    return MIN(adw_combo_row_get_selected(self->target), UR_TARGET_COUNT - 1);
}

static char *device_name(GtkEditable *entry)
{
    g_autofree char *name = g_strstrip(g_strdup(gtk_editable_get_text(entry)));
    return *name ? g_steal_pointer(&name) : NULL;
}

static void export_to(GtkWidget *owner, const char *const *paths)
{
    UrFilterExportDialog *self = UR_FILTER_EXPORT_DIALOG(owner);
    if (!ur_may_write(self, self->session, paths[0]))
        return;
    Job *job = g_new(Job, 1);
    *job = (Job){ur_scene_copy(ur_session_scene(self->session)), g_strdup(paths[0]),
                 device_name(self->capture), device_name(self->playback)};
    const size_t length = (size_t)gtk_spin_button_get_value_as_int(self->length);
    job->request = (UrFilterExport){.target = chosen_target(self),
                                    .path = job->path,
                                    .rate = ur_rate_row_rate(self->rate),
                                    .length = length == self->whole_length ? 0 : length,
                                    .gain_db = gtk_switch_get_active(self->headroom) ? NAN : 0,
                                    .capture = job->capture,
                                    .playback = job->playback};
    ur_job_start(owner, self->job_bar, work, finish, job, free_job);
}

static void choose_file(UrFilterExportDialog *self)
{
    const UrTargetInfo *target = &ur_targets[chosen_target(self)];
    g_autofree char *name = g_strdup_printf("%s.%s", target->word, target->extension);
    gtk_spin_button_update(self->length);
    ur_choose(GTK_WIDGET(self),
              &(UrChooser){UR_CHOOSE_SAVE, _("Export"), _(target->label), target->extension, name},
              export_to);
}

/* A typed length stays, unless the target or rate changes the full length. */
static void change_rate(UrFilterExportDialog *self)
{
    if (!self->session || ur_rate_row_rate(self->rate) == 0)
        return;
    const UrScene *scene = ur_session_scene(self->session);
    const size_t length = ur_target_is_room(chosen_target(self)) ? (size_t)scene->simulation.length
                                                                 : ur_scene_filter_length(scene);
    const size_t whole =
        ur_resampled_length(length, scene->simulation.rate, ur_rate_row_rate(self->rate));
    if (whole != self->whole_length)
        gtk_spin_button_set_value(self->length, (double)whole);
    self->whole_length = whole;
}

static void show_doubts(UrFilterExportDialog *self)
{
    const UrScene *scene = ur_session_scene(self->session);
    g_autoptr(GError) error = NULL;
    g_auto(GStrv) doubts = ur_filter_export_warnings(scene, chosen_target(self));
    gtk_widget_set_sensitive(self->export_button,
                             ur_filter_export_check(scene, chosen_target(self), &error));
    if (error)
        ur_show_note(self->doubts, error->message);
    else
        ur_show_notes(self->doubts, *doubts ? doubts : NULL);
}

static void change_target(UrFilterExportDialog *self)
{
    const UrTargetInfo *target = &ur_targets[chosen_target(self)];
    gtk_widget_set_visible(self->headroom_row, target->companion != NULL);
    gtk_widget_set_visible(self->devices, target->takes_devices);
    gtk_label_set_text(self->help, _(target->help));
    ur_show_notes(self->notes, NULL);
    if (self->session) {
        show_doubts(self);
    }
    change_rate(self);
}

static void ur_filter_export_dialog_class_init(UrFilterExportDialogClass *class)
{
    GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);
    ur_dialog_set_template(widget, "filter-export-dialog");
    UR_BIND_CHILDREN(widget, UrFilterExportDialog, target, rate, length, headroom, headroom_row,
                     devices, capture, playback, export_button, verdict, help, doubts, notes,
                     job_bar);
    UR_BIND_CALLBACKS(widget, change_target, change_rate, choose_file);
}

static void ur_filter_export_dialog_init(UrFilterExportDialog *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    g_autoptr(GtkStringList) labels = gtk_string_list_new(NULL);
    for (int target = 0; target < UR_TARGET_COUNT; target++)
        gtk_string_list_append(labels, _(ur_targets[target].label));
    adw_combo_row_set_model(self->target, G_LIST_MODEL(labels));
}

void ur_filter_export_dialog_present(GtkWindow *parent, UrSession *session)
{
    UrFilterExportDialog *self = ur_dialog_new(UR_TYPE_FILTER_EXPORT_DIALOG, parent, session);
    self->session = session;
    ur_rate_row_fill(self->rate, ur_session_scene(session)->simulation.rate);
    /* Filters for a stereo or a surround set are made to be played here. */
    if (ur_scene_routing(ur_session_scene(session)).is_for_speakers)
        adw_combo_row_set_selected(self->target, UR_TARGET_PIPEWIRE);
    ur_verdict_note_bind(self->verdict, session);
    change_target(self);
    gtk_window_present(GTK_WINDOW(self));
}
