#include "app/dialogs/pair-chooser.h"

#include <glib/gi18n.h>

#include "app/widgets.h"

struct _UrPairChooser {
    GtkBox parent;
    GtkDropDown *speaker, *microphone;
    UrSession *session;
};

G_DEFINE_FINAL_TYPE(UrPairChooser, ur_pair_chooser, GTK_TYPE_BOX)

static void choose_pair(UrPairChooser *self)
{
    if (self->session && gtk_widget_get_mapped(GTK_WIDGET(self)))
        ur_session_set_pair(self->session, gtk_drop_down_get_selected(self->speaker),
                            gtk_drop_down_get_selected(self->microphone));
}

static void fill(GtkDropDown *list, const UrScene *scene, UrPointKind kind, size_t chosen)
{
    g_autoptr(GtkStringList) names = gtk_string_list_new(NULL);
    for (size_t n = 1; n <= ur_scene_point_count(scene, kind); n++)
        gtk_string_list_take(names, kind == UR_SPEAKER ? g_strdup_printf(_("Loudspeaker %zu"), n)
                                                       : g_strdup_printf(_("Microphone %zu"), n));
    gtk_drop_down_set_model(list, G_LIST_MODEL(names));
    gtk_drop_down_set_selected(list, (guint)chosen);
}

void ur_pair_chooser_bind(UrPairChooser *self, UrSession *session, bool shows_speaker)
{
    const UrScene *scene = ur_session_scene(session);
    fill(self->speaker, scene, UR_SPEAKER, ur_session_speaker(session));
    fill(self->microphone, scene, UR_MICROPHONE, ur_session_microphone(session));
    gtk_widget_set_visible(GTK_WIDGET(self->speaker), shows_speaker);
    self->session = session;
}

static void ur_pair_chooser_class_init(UrPairChooserClass *class)
{
    GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);
    ur_set_template(widget, "pair-chooser");
    UR_BIND_CHILDREN(widget, UrPairChooser, speaker, microphone);
    UR_BIND_CALLBACKS(widget, choose_pair);
}

static void ur_pair_chooser_init(UrPairChooser *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}
