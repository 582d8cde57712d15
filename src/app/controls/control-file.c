/* The editor for a file: a button for each word that can stand for one, and one that asks for it.
 * Many words make a menu instead. */
#include <glib/gi18n.h>

#include "app/chooser.h"
#include "app/controls/control-private.h"
#include "app/notice.h"
#include "scene/value-text.h"

enum { MOST_BUTTONS = 3 };

static const UrChoice *words_of(const UrParameter *setting)
{
    static const UrChoice none[] = {{"", N_("None")}, {NULL}};
    return setting->choices ? setting->choices : none;
}

/* The place of `word` among them; or else their number, which is the file's place. */
static guint find_word(const UrParameter *setting, const char *word)
{
    const UrChoice *words = words_of(setting);
    guint place = 0;
    while (words[place].word && g_strcmp0(words[place].word, word) != 0)
        place++;
    return place;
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
    const bool is_pattern = g_str_equal(self->setting->key, "pattern");
    const UrChooser chooser = {UR_CHOOSE_FILE, _(self->setting->label),
                               is_pattern ? _("SOFA files and tables") : _("Text files"),
                               is_pattern ? "sofa csv tsv txt" : "txt csv tsv cal frd"};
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

static void on_menu(UrControl *self)
{
    const char *word = self->setting->choices[gtk_drop_down_get_selected(self->menu)].word;
    if (self->showing)
        return;
    if (!word)
        on_file(self);
    else if (ur_control_commit(self, word, false))
        ur_control_revert(self);
}

/* The button stands beside the menu, since its last item cannot be chosen twice in a row. */
static void build_menu(UrControl *self)
{
    GtkStringList *labels = gtk_string_list_new(NULL);
    for (const UrChoice *choice = words_of(self->setting); choice->word; choice++)
        gtk_string_list_append(labels, _(choice->label));
    gtk_string_list_append(labels, _("File…"));
    ur_control_build_menu(self, labels, G_CALLBACK(on_menu));
    GtkWidget *button = g_object_new(GTK_TYPE_BUTTON, "icon-name", "document-open-symbolic",
                                     "tooltip-text", _("File…"), "has-frame", FALSE, NULL);
    g_signal_connect_swapped(ur_control_add(self, self->beside, button, "browse"), "clicked",
                             G_CALLBACK(on_file), self);
}

static void build_buttons(UrControl *self)
{
    GtkWidget *row = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 0);
    gtk_widget_add_css_class(row, "linked");
    self->buttons = ur_control_add(self, self->below, row, "buttons");
    for (const UrChoice *choice = words_of(self->setting); choice->word; choice++)
        g_object_set_data(
            G_OBJECT(add_button(self, _(choice->label), choice->word, G_CALLBACK(on_word))), "word",
            (void *)choice->word);
    add_button(self, _("File…"), "file", G_CALLBACK(on_file));
}

void ur_control_build_file(UrControl *self)
{
    /* The source's pulse may be several recordings, which are typed. */
    if (self->setting->kind != UR_VALUE_PATHS || !(self->setting->choices || self->of_point))
        return;
    (find_word(self->setting, NULL) > MOST_BUTTONS ? build_menu : build_buttons)(self);
    gtk_orientable_set_orientation(GTK_ORIENTABLE(self->below), GTK_ORIENTATION_VERTICAL);
    self->file_name = g_object_new(GTK_TYPE_LABEL, "xalign", 1.0F, "ellipsize",
                                   PANGO_ELLIPSIZE_MIDDLE, "max-width-chars", 20, "css-classes",
                                   (const char *[]){"caption", "quiet", NULL}, NULL);
    gtk_box_append(self->below, GTK_WIDGET(self->file_name));
}

void ur_control_show_file(UrControl *self, const UrScene *scene)
{
    if (!self->file_name)
        return;
    char *const *paths = *(char *const *const *)ur_parameter_address(self->setting, scene);
    const guint place = paths ? find_word(self->setting, paths[0]) : 0;
    if (self->menu) {
        gtk_drop_down_set_selected(self->menu, place);
    } else {
        GtkWidget *button = gtk_widget_get_first_child(self->buttons);
        for (guint n = 0; n < place; n++)
            button = gtk_widget_get_next_sibling(button);
        gtk_toggle_button_set_active(GTK_TOGGLE_BUTTON(button), TRUE);
    }
    const bool is_file = paths && !words_of(self->setting)[place].word;
    g_autofree char *name = is_file ? g_filename_display_basename(paths[0]) : NULL;
    ur_show_note(self->file_name, name);
}
