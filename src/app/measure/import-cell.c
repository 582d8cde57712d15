#include "app/measure/import-cell.h"

#include <glib/gi18n.h>

#include "app/notice.h"
#include "app/widgets.h"
#include "core/number.h"

struct _UrImportCell {
    AdwBin parent;
    GtkMenuButton *button;
    GtkLabel *file, *detail;
    GtkWidget *warning;
    UrImportPlan *plan;
    size_t points[2];
    int channel; /* kept while the pair has no file */
};

G_DEFINE_FINAL_TYPE(UrImportCell, ur_import_cell, ADW_TYPE_BIN)

static guint changed_signal;

static void set_channel(UrImportCell *self, GtkSpinButton *spin)
{
    self->channel = gtk_spin_button_get_value_as_int(spin);
    ur_import_set_channel(self->plan, self->points, self->channel);
    g_signal_emit(self, changed_signal, 0);
}

static void toggle_file(UrImportCell *self, GtkCheckButton *check)
{
    ur_import_set_shot(self->plan, self->points,
                       GPOINTER_TO_SIZE(g_object_get_data(G_OBJECT(check), "file")),
                       gtk_check_button_get_active(check));
    ur_import_set_channel(self->plan, self->points, self->channel);
    g_signal_emit(self, changed_signal, 0);
}

/* The pair's own files come first. Returns the most channels that any file has. */
static size_t list_files(UrImportCell *self, GtkBox *box)
{
    const UrImportPlan *plan = self->plan;
    g_autofree bool *belongs = g_new0(bool, plan->files->len);
    for (guint i = 0; i < plan->entries->len; i++)
        if (memcmp(ur_import_entry(plan, i)->points, self->points, sizeof self->points) == 0)
            belongs[ur_import_entry(plan, i)->file] = true;

    size_t channels = 1;
    GtkWidget *last_own = NULL;
    for (size_t i = 0; i < plan->files->len; i++) {
        GtkWidget *check = gtk_check_button_new_with_label(ur_import_file(plan, i)->name);
        gtk_check_button_set_active(GTK_CHECK_BUTTON(check), belongs[i]);
        g_object_set_data(G_OBJECT(check), "file", GSIZE_TO_POINTER(i));
        g_signal_connect_swapped(check, "toggled", G_CALLBACK(toggle_file), self);
        gtk_box_insert_child_after(
            box, check, belongs[i] ? last_own : gtk_widget_get_last_child(GTK_WIDGET(box)));
        last_own = belongs[i] ? check : last_own;
        channels = MAX(channels, ur_import_file(plan, i)->info.channels);
    }
    return channels;
}

/* Made only when asked for, since a grid has many cells and a set many files. */
static void make_popover(GtkMenuButton *button, void *data)
{
    UrImportCell *self = data;
    g_autoptr(GtkBuilder) builder =
        gtk_builder_new_from_resource("/org/unroom/Unroom/ui/import-cell-popover.ui");
    const size_t channels = list_files(self, GTK_BOX(gtk_builder_get_object(builder, "files")));
    GtkSpinButton *spin = GTK_SPIN_BUTTON(gtk_builder_get_object(builder, "channel"));
    gtk_spin_button_set_range(spin, 1, (double)channels);
    gtk_spin_button_set_value(spin, self->channel);
    g_signal_connect_swapped(spin, "value-changed", G_CALLBACK(set_channel), self);
    gtk_widget_set_visible(gtk_widget_get_parent(GTK_WIDGET(spin)), channels > 1);
    gtk_menu_button_set_popover(button, GTK_WIDGET(gtk_builder_get_object(builder, "popover")));
}

static const UrPairReport *find_report(const UrImportCell *self, const UrImported *imported)
{
    if (!imported)
        return NULL;
    const int speaker = imported->indices[UR_SPEAKER][self->points[UR_SPEAKER]];
    const int microphone = imported->indices[UR_MICROPHONE][self->points[UR_MICROPHONE]];
    if (speaker < 0 || microphone < 0)
        return NULL;
    const UrPairReport *report = ur_recordings_pair(imported->recordings, speaker, microphone);
    return report->take ? report : NULL;
}

static char *describe(const UrImportCell *self, const UrImportEntry *entry, size_t shots,
                      const UrPairReport *report)
{
    g_autoptr(GPtrArray) parts = g_ptr_array_new_null_terminated(1, g_free, TRUE);
    if (shots > 1)
        g_ptr_array_add(parts, g_strdup_printf(ngettext("%zu shot", "%zu shots", shots), shots));
    if (entry && (entry->channel > 1 || ur_import_file(self->plan, entry->file)->info.channels > 1))
        g_ptr_array_add(parts, g_strdup_printf(_("channel %d"), entry->channel));
    if (report && report->factor < 0)
        g_ptr_array_add(parts, g_strdup(_("reversed")));
    if (report && report->disagrees)
        g_ptr_array_add(parts,
                        g_strdup_printf(report->lateness > 0 ? _("%s ms late") : _("%s ms early"),
                                        ur_number_fixed(1000 * fabs(report->lateness), 1).text));
    return g_strjoinv(" · ", (char **)parts->pdata);
}

void ur_import_cell_update(UrImportCell *self, const UrImported *imported)
{
    size_t shots;
    const UrImportEntry *entry = ur_import_find_pair(self->plan, self->points, &shots);
    const UrPairReport *report = find_report(self, imported);
    if (entry)
        self->channel = entry->channel;

    const char *name = entry ? ur_import_file(self->plan, entry->file)->name : _("None");
    g_autofree char *detail = describe(self, entry, shots, report);
    gtk_label_set_text(self->file, name);
    gtk_widget_set_sensitive(GTK_WIDGET(self->file), entry != NULL);
    ur_show_note(self->detail, detail);
    gtk_widget_set_visible(self->warning, report && ur_pair_needs_attention(report));

    const UrImportPoint *speaker =
        ur_import_point(self->plan, UR_SPEAKER, self->points[UR_SPEAKER]);
    const UrImportPoint *microphone =
        ur_import_point(self->plan, UR_MICROPHONE, self->points[UR_MICROPHONE]);
    gtk_widget_set_sensitive(GTK_WIDGET(self), speaker->used && microphone->used);
    g_autofree char *label = g_strdup_printf(_("Loudspeaker %s to microphone %s: %s"),
                                             speaker->label, microphone->label, name);
    gtk_widget_set_tooltip_text(GTK_WIDGET(self->file), name);
    gtk_accessible_update_property(GTK_ACCESSIBLE(self->button), GTK_ACCESSIBLE_PROPERTY_LABEL,
                                   label, -1);
}

GtkWidget *ur_import_cell_new(UrImportPlan *plan, size_t speaker, size_t microphone)
{
    g_autofree char *name = g_strdup_printf("cell-%zu-%zu", speaker + 1, microphone + 1);
    UrImportCell *self = g_object_new(UR_TYPE_IMPORT_CELL, "name", name, NULL);
    self->plan = plan;
    self->points[UR_SPEAKER] = speaker;
    self->points[UR_MICROPHONE] = microphone;
    return GTK_WIDGET(self);
}

static void ur_import_cell_class_init(UrImportCellClass *class)
{
    changed_signal = ur_signal_new("changed", UR_TYPE_IMPORT_CELL);
    GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);
    ur_set_template(widget, "import-cell");
    UR_BIND_CHILDREN(widget, UrImportCell, button, file, detail, warning);
}

static void ur_import_cell_init(UrImportCell *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    self->channel = 1;
    gtk_menu_button_set_create_popup_func(self->button, make_popover, self, NULL);
}
