#include "app/views/point-editor.h"

#include <glib/gi18n.h>

#include "app/controls/control.h"
#include "app/notice.h"
#include "app/widgets.h"
#include "core/number.h"
#include "panes/geometry.h"
#include "scene/derived.h"
#include "scene/patterns.h"
#include "scene/routing.h"

struct _UrPointEditor {
    GtkPopover parent;
    UrRoomArea *room;
    GtkLabel *point_title, *problem;
    GtkWidget *point_name, *point_x, *point_y, *point_z, *remove_point;
    GtkLabel *range_x, *range_y, *range_z;
    GtkWidget *share_calibration, *add_listener;
    GtkBox *directions, *settings;
    UrPointKind kind; /* of the point that those two are for */
    size_t index;
};

G_DEFINE_FINAL_TYPE(UrPointEditor, ur_point_editor, GTK_TYPE_POPOVER)

static const UrScene *current_scene(UrPointEditor *self)
{
    return ur_session_scene(ur_room_area_session(self->room));
}

static UrPoint *selected_in(UrPointEditor *self, const UrScene *scene)
{
    return ur_scene_point(scene, ur_room_area_kind(self->room), ur_room_area_index(self->room));
}

static void show_problem(UrPointEditor *self, GtkWidget *entry, const char *message)
{
    GtkWidget *entries[] = {self->point_name, self->point_x, self->point_y, self->point_z};
    for (size_t n = 0; n < G_N_ELEMENTS(entries); n++)
        ur_set_css_class(entries[n], "error", entries[n] == entry);
    ur_show_note(self->problem, message);
}

static void set_text(GtkWidget *entry, const char *text)
{
    if (!g_str_equal(gtk_editable_get_text(GTK_EDITABLE(entry)), text))
        gtk_editable_set_text(GTK_EDITABLE(entry), text);
}

static void fill_box(UrPointEditor *self, GtkBox *box, const char *const *keys)
{
    while (gtk_widget_get_first_child(GTK_WIDGET(box)))
        gtk_box_remove(box, gtk_widget_get_first_child(GTK_WIDGET(box)));
    for (; *keys; keys++)
        gtk_box_append(box, ur_control_new_for_point(ur_room_area_session(self->room), self->kind,
                                                     self->index, *keys));
}

static void show_settings(UrPointEditor *self, UrPointKind kind, size_t index)
{
    static const char *const keys[][3] = {[UR_SPEAKER] = {"role", "band"},
                                          [UR_MICROPHONE] = {"calibration"},
                                          [UR_LISTENER] = {"radius"}};
    if (kind == self->kind && index == self->index &&
        gtk_widget_get_first_child(GTK_WIDGET(self->settings)))
        return;
    self->kind = kind;
    self->index = index;
    fill_box(self, self->directions, (const char *[]){"pattern", "aim", NULL});
    fill_box(self, self->settings, keys[kind]);
}

static bool has_own_calibration(const UrScene *scene, const UrPoint *microphone)
{
    const UrParameter *key = ur_parameter_find("microphone", "calibration");
    for (size_t index = 0; index < scene->points.microphone_count; index++)
        if (!ur_parameter_equal(key, microphone, &scene->points.microphones[index]))
            return true;
    return false;
}

static void fill(UrPointEditor *self)
{
    if (!gtk_widget_get_visible(GTK_WIDGET(self)))
        return;
    const UrScene *scene = current_scene(self);
    const UrPointKind kind = ur_room_area_kind(self->room);
    const UrPoint *point = selected_in(self, scene);
    g_autofree char *title = ur_geometry_point_title(scene, kind, ur_room_area_index(self->room));
    gtk_label_set_text(self->point_title, title);
    set_text(self->point_name, point->name ? point->name : "");

    GtkWidget *entries[] = {self->point_x, self->point_y, self->point_z};
    GtkLabel *ranges[] = {self->range_x, self->range_y, self->range_z};
    for (int axis = 0; axis < 3; axis++) {
        const double centre = ur_scene_centre(scene).axis[axis],
                     half = scene->room.size.axis[axis] / 2;
        g_autofree char *range =
            g_strdup_printf(_("%s to %s"), ur_number_significant(centre - half, 5).text,
                            ur_number_significant(centre + half, 5).text);
        gtk_label_set_text(ranges[axis], range);
        set_text(entries[axis], ur_number_exact(point->position.axis[axis]).text);
    }
    gtk_widget_set_sensitive(self->remove_point, ur_room_area_can_remove(self->room));
    show_settings(self, kind, ur_room_area_index(self->room));
    gtk_widget_set_visible(GTK_WIDGET(self->settings), kind == UR_MICROPHONE
                                                           ? scene->recordings.count > 0
                                                           : ur_scene_has_listeners(scene));
    gtk_widget_set_visible(self->share_calibration,
                           kind == UR_MICROPHONE && has_own_calibration(scene, point));
    gtk_widget_set_visible(self->add_listener, ur_scene_has_listeners(scene));
    show_problem(self, NULL, NULL);
}

static bool read_entry(UrPointEditor *self, GtkWidget *entry, UrScene *scene, GError **error)
{
    UrPoint *point = selected_in(self, scene);
    g_autofree char *text = g_strstrip(g_strdup(gtk_editable_get_text(GTK_EDITABLE(entry))));
    if (entry == self->point_name) {
        g_free(point->name);
        point->name = *text ? g_steal_pointer(&text) : NULL;
        return true;
    }
    const int axis = entry == self->point_x ? 0 : entry == self->point_y ? 1 : 2;
    UrVector position = point->position;
    if (!ur_number_parse(text, &position.axis[axis]))
        return ur_fail(error, UR_ERROR_INVALID, _("“%s” is not a number of metres."), text);
    ur_scene_move_point(scene, ur_room_area_kind(self->room), ur_room_area_index(self->room),
                        position);
    return true;
}

static void on_entered(UrPointEditor *self, GtkWidget *entry)
{
    g_autoptr(UrScene) scene = ur_scene_copy(current_scene(self));
    g_autoptr(GError) error = NULL;
    if (read_entry(self, entry, scene, &error) &&
        (ur_scene_equal(scene, current_scene(self)) ||
         ur_session_commit(ur_room_area_session(self->room), scene, &error))) {
        if (gtk_widget_has_css_class(entry, "error"))
            show_problem(self, NULL, NULL);
    } else {
        show_problem(self, entry, error->message);
    }
}

static void on_left(UrPointEditor *self, GtkEventController *focus)
{
    if (gtk_widget_get_mapped(GTK_WIDGET(self)))
        on_entered(self, gtk_event_controller_get_widget(focus));
}

static void on_previous(UrPointEditor *self)
{
    ur_room_area_select_next(self->room, true);
}

static void on_next(UrPointEditor *self)
{
    ur_room_area_select_next(self->room, false);
}

static void on_remove(UrPointEditor *self)
{
    ur_room_area_remove(self->room);
}

static void on_add_speaker(UrPointEditor *self)
{
    ur_room_area_add(self->room, UR_SPEAKER);
}

static void on_add_microphone(UrPointEditor *self)
{
    ur_room_area_add(self->room, UR_MICROPHONE);
}

static void on_add_listener(UrPointEditor *self)
{
    ur_room_area_add(self->room, UR_LISTENER);
}

static void on_add_head(UrPointEditor *self)
{
    ur_room_area_add_head(self->room);
}

/* Most people carry one microphone from place to place. */
static void on_share_calibration(UrPointEditor *self)
{
    char **calibration = selected_in(self, current_scene(self))->calibration;
    g_autoptr(UrScene) scene = ur_scene_copy(current_scene(self));
    for (size_t index = 0; index < scene->points.microphone_count; index++) {
        g_strfreev(scene->points.microphones[index].calibration);
        scene->points.microphones[index].calibration = g_strdupv(calibration);
    }
    gtk_widget_grab_focus(self->point_x);
    ur_session_commit(ur_room_area_session(self->room), scene, NULL);
}

static void on_map(UrPointEditor *self)
{
    ur_room_area_select(self->room, ur_room_area_kind(self->room), ur_room_area_index(self->room));
    gtk_widget_grab_focus(self->point_x);
}

GtkWidget *ur_point_editor_new(UrRoomArea *room)
{
    UrPointEditor *self = g_object_new(UR_TYPE_POINT_EDITOR, NULL);
    self->room = g_object_ref(room);
    UrSession *session = ur_room_area_session(room);
    g_signal_connect_object(room, "selection-changed", G_CALLBACK(fill), self, G_CONNECT_SWAPPED);
    ur_session_connect(session, "scene-changed", fill, self);
    ur_session_connect(session, "pair-changed", fill, self);
    return GTK_WIDGET(self);
}

static void finalize(GObject *object)
{
    g_object_unref(UR_POINT_EDITOR(object)->room);
    G_OBJECT_CLASS(ur_point_editor_parent_class)->finalize(object);
}

static void ur_point_editor_class_init(UrPointEditorClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
    GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);
    ur_set_template(widget, "point-editor");
    UR_BIND_CHILDREN(widget, UrPointEditor, point_title, problem, point_name, point_x, point_y,
                     point_z, remove_point, range_x, range_y, range_z, directions, settings,
                     share_calibration, add_listener);
    UR_BIND_CALLBACKS(widget, on_entered, on_left, on_previous, on_next, on_remove, on_add_speaker,
                      on_add_microphone, on_add_listener, on_add_head, on_share_calibration,
                      on_map);
}

static void ur_point_editor_init(UrPointEditor *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}
