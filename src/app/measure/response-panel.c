#include "app/measure/response-panel.h"

#include <glib/gi18n.h>

#include "app/measure/note-list.h"
#include "app/measure/response-figure.h"
#include "app/views/plot-view.h"
#include "app/widgets.h"

#define FILE_KEY "ur-deconvolved-file"

struct _UrResponsePanel {
    GtkBox parent;
    GtkListBox *files, *notes;
    UrFigureArea *plot;
    GtkWidget *excitation;
};

G_DEFINE_FINAL_TYPE(UrResponsePanel, ur_response_panel, GTK_TYPE_BOX)

static guint wanted_signal;

static void want_excitation(UrResponsePanel *self)
{
    g_signal_emit(self, wanted_signal, 0);
}

static UrFigure *build_figure(const void *data)
{
    const UrDeconvolvedFile *file = data;
    return ur_response_figure(file->name, file->response);
}

static void show_response(UrResponsePanel *self, GtkListBoxRow *row)
{
    if (!row)
        return;
    const UrDeconvolvedFile *file = g_object_get_data(G_OBJECT(row), FILE_KEY);
    ur_figure_area_build_figure(self->plot, build_figure, ur_deconvolved_file_ref(file),
                                (GDestroyNotify)ur_deconvolved_file_unref);
    g_autofree char *origin = g_strdup_printf(_("Deconvolved from %s."), file->recording);
    gtk_widget_set_visible(self->excitation, !file->excitation);
    ur_note_list_clear(self->notes);
    ur_note_list_add_all(self->notes, UR_NOTE_WARNING, file->warnings);
    ur_note_list_add(self->notes, UR_NOTE_PLAIN, origin);
    ur_note_list_add_all(self->notes, UR_NOTE_PLAIN, file->notes);
    g_auto(GStrv) figures = ur_deconvolved_file_describe(file);
    ur_note_list_add_all(self->notes, UR_NOTE_PLAIN, figures);
}

static GtkWidget *new_row(const UrDeconvolvedFile *file)
{
    GtkBox *box = GTK_BOX(gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 6));
    gtk_box_append(box, g_object_new(GTK_TYPE_LABEL, "label", file->name, "xalign", 0.0F, "hexpand",
                                     TRUE, "ellipsize", PANGO_ELLIPSIZE_MIDDLE, NULL));
    if (file->warnings[0])
        gtk_box_append(box, g_object_new(GTK_TYPE_IMAGE, "icon-name", "dialog-warning-symbolic",
                                         "css-classes", (const char *[]){"warning", NULL},
                                         "tooltip-text", _("Warning"), NULL));
    GObject *row =
        g_object_new(GTK_TYPE_LIST_BOX_ROW, "child", box, "tooltip-text", file->name, NULL);
    g_object_set_data_full(row, FILE_KEY, ur_deconvolved_file_ref(file),
                           (GDestroyNotify)ur_deconvolved_file_unref);
    return GTK_WIDGET(row);
}

void ur_response_panel_set_plan(UrResponsePanel *self, const UrImportPlan *plan)
{
    ur_note_list_clear(self->files);
    ur_figure_area_clear(self->plot);
    for (guint n = 0; n < plan->deconvolved->len; n++)
        gtk_list_box_append(self->files, new_row(plan->deconvolved->pdata[n]));
    gtk_list_box_select_row(self->files, gtk_list_box_get_row_at_index(self->files, 0));
}

static void ur_response_panel_class_init(UrResponsePanelClass *class)
{
    wanted_signal = ur_signal_new("excitation-wanted", UR_TYPE_RESPONSE_PANEL);
    g_type_ensure(UR_TYPE_PLOT_VIEW);
    GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);
    ur_set_template(widget, "response-panel");
    UR_BIND_CHILDREN(widget, UrResponsePanel, files, notes, plot, excitation);
    UR_BIND_CALLBACKS(widget, show_response, want_excitation);
}

static void ur_response_panel_init(UrResponsePanel *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}
