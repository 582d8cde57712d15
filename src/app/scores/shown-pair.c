#include "app/scores/shown-pair.h"

#include <glib/gi18n.h>

#include "app/scores/score-rows.h"
#include "app/software/cached-box.h"

#define KIND_KEY "ur-point-kind"

static UrPointKind kind_of(GtkDropDown *menu)
{
    return (UrPointKind)GPOINTER_TO_INT(g_object_get_data(G_OBJECT(menu), KIND_KEY));
}

static void on_selected(UrSession *session, GParamSpec *property, GtkDropDown *menu)
{
    size_t pair[] = {[UR_SPEAKER] = ur_session_speaker(session),
                     [UR_MICROPHONE] = ur_session_microphone(session)};
    pair[kind_of(menu)] = gtk_drop_down_get_selected(menu);
    ur_session_set_pair(session, pair[UR_SPEAKER], pair[UR_MICROPHONE]);
}

static char **titles_of(const UrScene *scene, UrPointKind kind)
{
    const size_t count = ur_scene_point_count(scene, kind);
    char **titles = g_new0(char *, count + 1);
    for (size_t index = 0; index < count; index++)
        titles[index] = ur_point_title(scene, kind, index);
    return titles;
}

static bool holds(GtkStringList *list, char *const *titles)
{
    guint n = 0;
    while (titles[n] && g_strcmp0(gtk_string_list_get_string(list, n), titles[n]) == 0)
        n++;
    return !titles[n] && !gtk_string_list_get_string(list, n);
}

static void follow(UrSession *session, GtkDropDown *menu)
{
    const UrPointKind kind = kind_of(menu);
    GListModel *list = gtk_drop_down_get_model(menu);
    g_auto(GStrv) titles = titles_of(ur_session_scene(session), kind);
    g_signal_handlers_block_by_func(menu, on_selected, session);
    if (!holds(GTK_STRING_LIST(list), titles))
        gtk_string_list_splice(GTK_STRING_LIST(list), 0, g_list_model_get_n_items(list),
                               (const char *const *)titles);
    gtk_drop_down_set_selected(menu, (guint)(kind == UR_SPEAKER ? ur_session_speaker(session)
                                                                : ur_session_microphone(session)));
    g_signal_handlers_unblock_by_func(menu, on_selected, session);
}

static void on_setup(const char *icon, GtkListItem *item)
{
    GtkBox *box = GTK_BOX(gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 6));
    gtk_box_append(box, gtk_image_new_from_icon_name(icon));
    GtkWidget *number = gtk_label_new(NULL);
    gtk_box_append(box, number);
    gtk_list_item_set_child(item, GTK_WIDGET(box));
}

static void on_bind(GtkListItemFactory *factory, GtkListItem *item)
{
    g_autofree char *number = g_strdup_printf("%u", gtk_list_item_get_position(item) + 1);
    gtk_label_set_text(GTK_LABEL(gtk_widget_get_last_child(gtk_list_item_get_child(item))), number);
}

/* The list has whole names. The button has an icon and a number, to leave room for the headline. */
static void shorten_button(GtkDropDown *menu, const char *icon)
{
    g_autoptr(GtkListItemFactory) factory = gtk_signal_list_item_factory_new();
    g_signal_connect_swapped(factory, "setup", G_CALLBACK(on_setup), (void *)icon);
    g_signal_connect(factory, "bind", G_CALLBACK(on_bind), NULL);
    gtk_drop_down_set_list_factory(menu, gtk_drop_down_get_factory(menu));
    gtk_drop_down_set_factory(menu, factory);
}

static GtkWidget *new_menu(UrSession *session, UrPointKind kind, const char *name, const char *help)
{
    GtkWidget *menu = gtk_drop_down_new(G_LIST_MODEL(gtk_string_list_new(NULL)), NULL);
    g_object_set_data(G_OBJECT(menu), KIND_KEY, GINT_TO_POINTER(kind));
    shorten_button(GTK_DROP_DOWN(menu), kind == UR_SPEAKER ? "audio-speakers-symbolic"
                                                           : "audio-input-microphone-symbolic");
    gtk_widget_set_name(menu, name);
    gtk_widget_set_tooltip_text(menu, help);
    gtk_accessible_update_property(GTK_ACCESSIBLE(menu), GTK_ACCESSIBLE_PROPERTY_LABEL, help, -1);
    g_signal_connect_object(menu, "notify::selected", G_CALLBACK(on_selected), session,
                            G_CONNECT_SWAPPED);
    g_signal_connect_object(session, "scene-changed", G_CALLBACK(follow), menu, 0);
    g_signal_connect_object(session, "pair-changed", G_CALLBACK(follow), menu, 0);
    follow(session, GTK_DROP_DOWN(menu));
    return menu;
}

GtkWidget *ur_shown_pair_new(UrSession *session)
{
    GtkBox *box = g_object_new(UR_TYPE_CACHED_BOX, "spacing", 6, "valign", GTK_ALIGN_CENTER, NULL);
    gtk_box_append(box, new_menu(session, UR_SPEAKER, "shown-speaker",
                                 _("The loudspeaker that the plots show")));
    gtk_box_append(box, gtk_label_new("→"));
    gtk_box_append(box, new_menu(session, UR_MICROPHONE, "shown-microphone",
                                 _("The microphone that the plots show")));
    return GTK_WIDGET(box);
}
