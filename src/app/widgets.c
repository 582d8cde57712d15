#include "app/widgets.h"

#include <glib/gi18n.h>

#include "scene/parameter.h"

void ur_set_template(GtkWidgetClass *class, const char *name)
{
    g_autofree char *resource = g_strdup_printf("/org/unroom/Unroom/ui/%s.ui", name);
    gtk_widget_class_set_template_from_resource(class, resource);
}

guint ur_signal_new(const char *name, GType type)
{
    return g_signal_new(name, type, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
}

void ur_add_action(void *map, const char *name, GCallback function, void *argument)
{
    g_autoptr(GSimpleAction) action = g_simple_action_new(name, NULL);
    g_signal_connect_swapped(action, "activate", function, argument);
    g_action_map_add_action(map, G_ACTION(action));
}

GSimpleAction *ur_find_action(void *map, const char *name)
{
    return G_SIMPLE_ACTION(g_action_map_lookup_action(map, name));
}

void ur_set_css_class(void *widget, const char *name, bool present)
{
    if (present)
        gtk_widget_add_css_class(widget, name);
    else
        gtk_widget_remove_css_class(widget, name);
}

void ur_label_update(GtkLabel *label, const char *text)
{
    if (!g_str_equal(gtk_label_get_text(label), text))
        gtk_label_set_text(label, text);
}

void ur_grid_clear(GtkGrid *grid)
{
    for (GtkWidget *child; (child = gtk_widget_get_first_child(GTK_WIDGET(grid)));)
        gtk_grid_remove(grid, child);
}

void ur_combo_row_fill(AdwComboRow *row, const char *section, const char *key)
{
    g_autoptr(GtkStringList) labels = gtk_string_list_new(NULL);
    for (const UrChoice *choice = ur_parameter_find(section, key)->choices; choice->word; choice++)
        gtk_string_list_append(labels, _(choice->label));
    adw_combo_row_set_model(row, G_LIST_MODEL(labels));
}
