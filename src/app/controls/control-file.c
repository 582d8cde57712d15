/* The editor for a file: a button for each word that can stand for one, and one that asks for it.
 */
#include <glib/gi18n.h>

#include "app/chooser.h"
#include "app/controls/control-private.h"
#include "app/notice.h"
#include "scene/value-text.h"

static const UrChoice *words_of(const UrParameter *setting)
{
    static const UrChoice none[] = {{"", N_("None")}, {NULL}};
    return setting->choices ? setting->choices : none;
}

static void on_word(UrControl *self, GtkWidget *button)
{
    if (ur_control_commit(self, g_object_get_data(G_OBJECT(button), "word"), false))
        ur_control_revert(self);
}

static void on_chosen(GtkWidget *owner, const char *const *paths)
{
    g_autofree char *text = ur_paths_format((char **)paths, NULL);
    ur_control_commit(UR_CONTROL(owner), text, false);
}

/* The buttons change only once a file is chosen. */
static void on_file(UrControl *self)
{
    ur_control_revert(self);
    /* An open popover would keep the keyboard from the chooser. */
    GtkWidget *popover = gtk_widget_get_ancestor(GTK_WIDGET(self), GTK_TYPE_POPOVER);
    if (popover)
        gtk_popover_popdown(GTK_POPOVER(popover));
    const UrChooser chooser = {UR_CHOOSE_FILE, _(self->setting->label), _("Text files"),
                               "txt csv tsv cal frd"};
    ur_choose(GTK_WIDGET(self), &chooser, on_chosen);
}

static GtkWidget *add_button(UrControl *self, const char *label, const char *name, GCallback click)
{
    GtkWidget *button =
        g_object_new(GTK_TYPE_TOGGLE_BUTTON, "label", label, "name", name, "hexpand", TRUE, "group",
                     gtk_widget_get_first_child(self->buttons), NULL);
    g_signal_connect_swapped(button, "clicked", click, self);
    gtk_box_append(GTK_BOX(self->buttons), button);
    return button;
}

void ur_control_build_file(UrControl *self)
{
    /* The source's pulse may be several recordings, which are typed. */
    if (self->setting->kind != UR_VALUE_PATHS || !(self->setting->choices || self->of_point))
        return;
    GtkWidget *row = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 0);
    gtk_widget_add_css_class(row, "linked");
    self->buttons = ur_control_add(self, self->below, row, "buttons");
    for (const UrChoice *choice = words_of(self->setting); choice->word; choice++)
        g_object_set_data(
            G_OBJECT(add_button(self, _(choice->label), choice->word, G_CALLBACK(on_word))), "word",
            (void *)choice->word);
    self->file = GTK_TOGGLE_BUTTON(add_button(self, _("File…"), "file", G_CALLBACK(on_file)));
    gtk_orientable_set_orientation(GTK_ORIENTABLE(self->below), GTK_ORIENTATION_VERTICAL);
    self->file_name = g_object_new(GTK_TYPE_LABEL, "xalign", 1.0F, "ellipsize",
                                   PANGO_ELLIPSIZE_MIDDLE, "max-width-chars", 20, "css-classes",
                                   (const char *[]){"caption", "quiet", NULL}, NULL);
    gtk_box_append(self->below, GTK_WIDGET(self->file_name));
}

void ur_control_show_file(UrControl *self, const UrScene *scene)
{
    if (!self->file)
        return;
    char *const *paths = *(char *const *const *)ur_parameter_address(self->setting, scene);
    GtkWidget *button = gtk_widget_get_first_child(self->buttons);
    for (const UrChoice *choice = words_of(self->setting);
         paths && choice->word && !g_str_equal(choice->word, paths[0]); choice++)
        button = gtk_widget_get_next_sibling(button);
    gtk_toggle_button_set_active(GTK_TOGGLE_BUTTON(button), TRUE);

    const bool is_file = paths && button == GTK_WIDGET(self->file);
    g_autofree char *name = is_file ? g_filename_display_basename(paths[0]) : NULL;
    ur_show_note(self->file_name, name);
}
