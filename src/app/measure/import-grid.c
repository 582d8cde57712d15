#include "app/measure/import-grid.h"

#include <glib/gi18n.h>

#include "app/measure/import-cell.h"
#include "app/widgets.h"

/* Past this, making the cells would stall the window; the headings alone are shown. */
enum { MAX_CELLS = 600, MAX_HEADINGS = 2 * UR_MAX_POINTS };

struct _UrImportGrid {
    GtkGrid parent;
    UrImportPlan *plan;
};

G_DEFINE_FINAL_TYPE(UrImportGrid, ur_import_grid, GTK_TYPE_GRID)

static guint changed_signal;

static void announce(UrImportGrid *self)
{
    g_signal_emit(self, changed_signal, 0);
}

static void attach_along(UrImportGrid *self, GtkWidget *widget, UrPointKind kind, size_t index)
{
    const int place = (int)index + 1;
    gtk_grid_attach(GTK_GRID(self), widget, kind == UR_SPEAKER ? place : 0,
                    kind == UR_SPEAKER ? 0 : place, 1, 1);
}

/* Loudspeakers head the columns, in row 0. */
static UrPointKind locate(UrImportGrid *self, GtkWidget *heading, size_t *index)
{
    int column, row;
    gtk_grid_query_child(GTK_GRID(self), heading, &column, &row, NULL, NULL);
    *index = (size_t)MAX(column, row) - 1;
    return row == 0 ? UR_SPEAKER : UR_MICROPHONE;
}

static void toggle_point(UrImportGrid *self, GtkCheckButton *check)
{
    size_t index;
    const UrPointKind kind = locate(self, GTK_WIDGET(check), &index);
    ur_import_point(self->plan, kind, index)->used = gtk_check_button_get_active(check);
    announce(self);
}

static void add_point(UrImportGrid *self, GtkWidget *button)
{
    size_t index;
    const UrPointKind kind = locate(self, button, &index);
    ur_import_add_point(self->plan, kind, NULL);
    ur_import_grid_set_plan(self, self->plan);
    GtkWidget *heading =
        gtk_grid_get_child_at(GTK_GRID(self), kind == UR_SPEAKER ? (int)index + 1 : 0,
                              kind == UR_SPEAKER ? 0 : (int)index + 1);
    gtk_widget_grab_focus(heading);
    announce(self);
}

char *ur_import_point_title(const UrImportPlan *plan, UrPointKind kind, size_t index)
{
    const char *label = ur_import_point(plan, kind, index)->label;
    /* The plan has channels such as BL in lower case. */
    g_autofree char *shown = strlen(label) <= 2 ? g_ascii_strup(label, -1) : g_strdup(label);
    return g_strdup_printf(kind == UR_SPEAKER ? _("Loudspeaker %s") : _("Microphone %s"), shown);
}

static GtkWidget *make_heading(UrImportGrid *self, UrPointKind kind, size_t index)
{
    g_autofree char *title = ur_import_point_title(self->plan, kind, index);
    GtkWidget *check = gtk_check_button_new_with_label(title);
    gtk_check_button_set_active(GTK_CHECK_BUTTON(check),
                                ur_import_point(self->plan, kind, index)->used);
    g_signal_connect_swapped(check, "toggled", G_CALLBACK(toggle_point), self);
    return check;
}

static void add_headings(UrImportGrid *self, UrPointKind kind)
{
    const guint count = self->plan->points[kind]->len;
    for (guint i = 0; i < MIN(count, MAX_HEADINGS); i++)
        attach_along(self, make_heading(self, kind, i), kind, i);
    if (count >= UR_MAX_POINTS)
        return;

    const char *label = kind == UR_SPEAKER ? _("Add a Loudspeaker") : _("Add a Microphone");
    GtkWidget *add =
        g_object_new(GTK_TYPE_BUTTON, "icon-name", "list-add-symbolic", "has-frame", FALSE,
                     "tooltip-text", label, "halign", GTK_ALIGN_START, "valign", GTK_ALIGN_CENTER,
                     "name", kind == UR_SPEAKER ? "add-speaker" : "add-microphone", NULL);
    gtk_accessible_update_property(GTK_ACCESSIBLE(add), GTK_ACCESSIBLE_PROPERTY_LABEL, label, -1);
    g_signal_connect_swapped(add, "clicked", G_CALLBACK(add_point), self);
    attach_along(self, add, kind, count);
}

void ur_import_grid_set_plan(UrImportGrid *self, UrImportPlan *plan)
{
    ur_grid_clear(GTK_GRID(self));
    self->plan = plan;
    if (!plan)
        return;

    add_headings(self, UR_SPEAKER);
    add_headings(self, UR_MICROPHONE);
    const size_t speakers = plan->points[UR_SPEAKER]->len;
    const size_t microphones = plan->points[UR_MICROPHONE]->len, cells = speakers * microphones;
    if (cells > MAX_CELLS)
        gtk_grid_attach(GTK_GRID(self),
                        g_object_new(GTK_TYPE_LABEL, "label",
                                     _("There are too many pairs to show each one."), "xalign",
                                     0.0F, "sensitive", FALSE, NULL),
                        1, 1, (int)MIN(speakers, MAX_HEADINGS), 1);
    for (int m = 0; m < (int)microphones && cells <= MAX_CELLS; m++)
        for (int s = 0; s < (int)speakers; s++) {
            GtkWidget *cell = ur_import_cell_new(plan, s, m);
            g_signal_connect_swapped(cell, "changed", G_CALLBACK(announce), self);
            gtk_grid_attach(GTK_GRID(self), cell, s + 1, m + 1, 1, 1);
        }
    ur_import_grid_annotate(self, NULL);
}

void ur_import_grid_annotate(UrImportGrid *self, const UrImported *imported)
{
    for (GtkWidget *child = gtk_widget_get_first_child(GTK_WIDGET(self)); child;
         child = gtk_widget_get_next_sibling(child))
        if (UR_IS_IMPORT_CELL(child))
            ur_import_cell_update(UR_IMPORT_CELL(child), imported);
}

static void ur_import_grid_class_init(UrImportGridClass *class)
{
    changed_signal = ur_signal_new("changed", UR_TYPE_IMPORT_GRID);
}

static void ur_import_grid_init(UrImportGrid *self)
{
    gtk_widget_add_css_class(GTK_WIDGET(self), "import-grid");
}
