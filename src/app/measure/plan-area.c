#include "app/measure/plan-area.h"

#include "app/views/input.h"
#include "app/widgets.h"
#include "panes/geometry-edit.h"
#include "panes/geometry.h"

struct _UrPlanArea {
    UrFigureArea parent;
    UrScene *scene;
    UrFigure *figure;
    size_t pair[2]; /* drawn in bold, by UrPointKind */
    UrPlanMove move;
    bool is_dragging;
};

G_DEFINE_FINAL_TYPE(UrPlanArea, ur_plan_area, UR_TYPE_FIGURE_AREA)

static const double GRAB_PIXELS = 11;

static guint moved_signal;

static void redraw(UrPlanArea *self)
{
    UrRoomView view = ur_room_view_default(UR_SHOW_PLAN);
    view.order = 0;
    g_clear_pointer(&self->figure, ur_figure_unref);
    if (self->scene)
        self->figure = ur_geometry_figure(
            self->scene, MIN(self->pair[UR_SPEAKER], self->scene->points.speaker_count - 1),
            MIN(self->pair[UR_MICROPHONE], self->scene->points.microphone_count - 1), &view);
    ur_figure_area_set_figure(UR_FIGURE_AREA(self), self->figure);
}

void ur_plan_area_set_scene(UrPlanArea *self, const UrScene *scene)
{
    if (self->is_dragging)
        return;
    g_clear_pointer(&self->scene, ur_scene_free);
    if (scene) {
        self->scene = ur_scene_copy(scene);
        while (self->scene->points.listener_count > 0)
            ur_scene_remove_point(self->scene, UR_LISTENER, 0);
    }
    redraw(self);
}

const UrScene *ur_plan_area_scene(UrPlanArea *self)
{
    return self->scene;
}

UrPlanMove ur_plan_area_last_move(UrPlanArea *self)
{
    return self->move;
}

UrRoomViewport ur_plan_area_viewport(UrPlanArea *self)
{
    UrFigureArea *area = UR_FIGURE_AREA(self);
    return ur_room_layout(ur_geometry_sketch(self->figure), ur_figure_area_layout(area)->body,
                          ur_figure_area_style(area).font_size)
        .viewports[0];
}

static const UrRoomPoint *point_at(UrPlanArea *self, double x, double y)
{
    if (!self->figure || !ur_figure_area_figure(UR_FIGURE_AREA(self)))
        return NULL;
    const UrRoomViewport viewport = ur_plan_area_viewport(self);
    return ur_room_point_at(ur_geometry_sketch(self->figure), &viewport, (UrPixel){x, y},
                            GRAB_PIXELS);
}

static void on_motion(UrPlanArea *self, double x, double y)
{
    ur_pointer_set_shape(self, self->is_dragging || point_at(self, x, y) ? "move" : NULL);
}

static void on_drag_begin(UrPlanArea *self, double x, double y)
{
    const UrRoomPoint *point = point_at(self, x, y);
    if (!point)
        return;
    self->is_dragging = true;
    self->move =
        (UrPlanMove){(UrPointKind)point->kind, point->index, point->position, point->position};
    self->pair[self->move.kind] = self->move.index;
}

static void on_drag_update(UrPlanArea *self, double x, double y)
{
    if (!self->is_dragging || hypot(x, y) <= UR_CLICK_PIXELS)
        return;
    UrPlanMove *move = &self->move;
    const UrRoomViewport viewport = ur_plan_area_viewport(self);
    ur_geometry_move(self->scene, move->kind, move->index,
                     ur_room_drag(&viewport, move->from, x, y, false));
    move->to = ur_scene_point(self->scene, move->kind, move->index)->position;
    redraw(self);
}

static void on_drag_end(UrPlanArea *self)
{
    const bool has_moved = self->is_dragging && ur_distance(self->move.from, self->move.to) > 0;
    self->is_dragging = false;
    if (has_moved)
        g_signal_emit(self, moved_signal, 0);
}

static void finalize(GObject *object)
{
    UrPlanArea *self = UR_PLAN_AREA(object);
    g_clear_pointer(&self->scene, ur_scene_free);
    g_clear_pointer(&self->figure, ur_figure_unref);
    G_OBJECT_CLASS(ur_plan_area_parent_class)->finalize(object);
}

static void ur_plan_area_class_init(UrPlanAreaClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
    moved_signal = ur_signal_new("moved", UR_TYPE_PLAN_AREA);
}

static void ur_plan_area_init(UrPlanArea *self)
{
    GtkEventController *motion = gtk_event_controller_motion_new();
    g_signal_connect_swapped(motion, "motion", G_CALLBACK(on_motion), self);
    gtk_widget_add_controller(GTK_WIDGET(self), motion);
    GtkGesture *drag = gtk_gesture_drag_new();
    g_signal_connect_swapped(drag, "drag-begin", G_CALLBACK(on_drag_begin), self);
    g_signal_connect_swapped(drag, "drag-update", G_CALLBACK(on_drag_update), self);
    g_signal_connect_swapped(drag, "drag-end", G_CALLBACK(on_drag_end), self);
    gtk_widget_add_controller(GTK_WIDGET(self), GTK_EVENT_CONTROLLER(drag));
}
