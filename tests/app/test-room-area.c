#include "app/views/room-area.h"
#include "panes.h"
#include "panes/geometry.h"
#include "plot/room-aim.h"

enum { SOLID, PLAN };

typedef struct {
    GtkWindow *window;
    UrSession *session;
    GtkWidget *room;
} Fixture;

static void set_up(Fixture *f, const void *unused)
{
    f->window = ur_test_open_panes(NULL);
    f->session = ur_test_session(f->window);
    f->room = GTK_WIDGET(ur_test_area(f->window, "geometry"));
}

static void tear_down(Fixture *f, const void *unused)
{
    ur_test_close_all();
}

static UrVector microphone(const Fixture *f, size_t index)
{
    return ur_session_scene(f->session)->points.microphones[index].position;
}

static UrPixel pixel_of(const Fixture *f, int viewport, UrVector point)
{
    const UrRoomLayout layout = ur_room_area_layout(UR_ROOM_AREA(f->room));
    g_assert_cmpuint(layout.count, >, viewport);
    return ur_room_project(&layout.viewports[viewport], point);
}

static void drag(const Fixture *f, int viewport, UrVector from, UrVector to)
{
    const UrPixel a = pixel_of(f, viewport, from), b = pixel_of(f, viewport, to);
    ur_test_drag(f->room, a.x, a.y, b.x, b.y);
}

static void click(const Fixture *f, UrVector point)
{
    const UrPixel at = pixel_of(f, SOLID, point);
    ur_test_click_at(f->room, at.x, at.y);
}

static void test_drag_and_undo(Fixture *f, const void *unused)
{
    const UrVector start = microphone(f, 1), goal = {{0.5, -0.1, start.z}};
    const double score = ur_session_result(f->session)->scores[1].matched_dr_db;
    drag(f, SOLID, start, goal);
    ur_wait_for_panes(f->window);
    ur_test_screenshot(f->window, "room-dragged");
    g_assert_cmpfloat(ur_distance(microphone(f, 1), goal), <, 0.1);
    g_assert_cmpfloat(microphone(f, 1).z, ==, start.z);
    g_assert_cmpuint(ur_session_microphone(f->session), ==, 1);
    g_assert_cmpfloat(ur_session_result(f->session)->scores[1].matched_dr_db, !=, score);

    ur_test_press(f->window, "ctrl+z");
    g_assert_cmpfloat(ur_distance(microphone(f, 1), start), ==, 0);
    g_assert_false(ur_session_can_undo(f->session));
}

static void test_drag_stops_at_the_wall(Fixture *f, const void *unused)
{
    const UrVector start = microphone(f, 0);
    drag(f, PLAN, start, (UrVector){{-3, 0, 0}});
    g_assert_cmpfloat(microphone(f, 0).x, ==, -0.919);
    g_assert_cmpfloat_with_epsilon(microphone(f, 0).y, 0, 0.06);
}

static void test_escape_puts_a_dragged_point_back(Fixture *f, const void *unused)
{
    const UrVector start = microphone(f, 0);
    click(f, start);
    ur_test_xdotool("mousedown", "1", "mousemove_relative", "20", "10", NULL);
    ur_wait_until(microphone(f, 0).x != start.x);
    ur_test_xdotool("key", "Escape", "mousemove_relative", "5", "5", "mouseup", "1", NULL);
    ur_wait_for_frame(f->room);
    g_assert_cmpfloat(ur_distance(microphone(f, 0), start), ==, 0);
    g_assert_false(ur_session_is_modified(f->session));
}

static void test_orbit_leaves_the_scene_alone(Fixture *f, const void *unused)
{
    const UrRoomView before = *ur_room_area_view(UR_ROOM_AREA(f->room));
    const UrPixel corner = pixel_of(f, SOLID, (UrVector){{-0.92, -0.89, -0.91}});
    ur_test_drag(f->room, corner.x, corner.y, corner.x + 40, corner.y + 20);
    g_assert_cmpfloat(ur_room_area_view(UR_ROOM_AREA(f->room))->azimuth, <, before.azimuth - 10);
    g_assert_cmpfloat(ur_room_area_view(UR_ROOM_AREA(f->room))->elevation, >, before.elevation + 5);
    g_assert_false(ur_session_can_undo(f->session));
    ur_test_click(ur_test_find(f->room, "reset_zoom"));
    g_assert_cmpfloat(ur_room_area_view(UR_ROOM_AREA(f->room))->azimuth, ==, before.azimuth);
}

static void test_keys(Fixture *f, const void *unused)
{
    static const char *const keys[] = {"alt+1", "space", "space", "Right", "shift+Up", "ctrl+Next"};
    for (size_t n = 0; n < G_N_ELEMENTS(keys); n++)
        ur_test_press(f->window, keys[n]);
    const UrVector moved = microphone(f, 1);
    g_assert_true(moved.x == -0.38 && moved.y == 0.68 && moved.z == 0.309);
    ur_test_screenshot(f->window, "room-keys");

    ur_test_press(f->window, "Delete");
    g_assert_cmpuint(ur_session_scene(f->session)->points.microphone_count, ==, 1);
    ur_test_press(f->window, "Delete");
    g_assert_cmpuint(ur_session_scene(f->session)->points.microphone_count, ==, 1);
    ur_wait_until(ur_test_shows(f->window, "at least one"));
    ur_test_press(f->window, "Insert");
    g_assert_cmpuint(ur_session_scene(f->session)->points.microphone_count, ==, 2);
    ur_wait_for_panes(f->window);
}

static void test_editor(Fixture *f, const void *unused)
{
    click(f, microphone(f, 1));
    ur_test_press(f->window, "Return");
    ur_wait_until(ur_test_shows(ur_test_frame(f->window, "geometry"), "Microphone 2"));
    GtkWidget *editor = ur_test_find(f->window, "UrPointEditor");
    ur_test_enter(ur_test_find(editor, "point_x"), "0,12345");
    g_assert_cmpfloat(microphone(f, 1).x, ==, 0.12345);

    ur_test_enter(ur_test_find(editor, "point_y"), "7");
    g_assert_cmpfloat(microphone(f, 1).y, ==, 0.58);
    ur_wait_until(ur_test_shows(editor, "outside"));
    ur_test_enter(ur_test_find(editor, "point_y"), "high");
    ur_wait_until(ur_test_shows(editor, "“high” is not a number"));
    ur_test_enter(ur_test_find(editor, "point_name"), "<right> ear");
    ur_wait_until(ur_test_shows(editor, "Microphone 2 (<right> ear)"));

    ur_test_click(ur_test_find(editor, "add_speaker"));
    ur_wait_until(ur_test_shows(editor, "Loudspeaker 3"));
    ur_test_click(ur_test_find(editor, "remove_point"));
    ur_wait_until(ur_session_scene(f->session)->points.speaker_count == 2);
}

static const UrPoints *points_of(const Fixture *f)
{
    return &ur_session_scene(f->session)->points;
}

static GtkWidget *open_editor(const Fixture *f, UrVector point, const char *title)
{
    click(f, point);
    ur_test_press(f->window, "Return");
    ur_wait_until(ur_test_shows(ur_test_frame(f->window, "geometry"), title));
    return ur_test_find(f->window, "UrPointEditor");
}

static void test_listeners(Fixture *f, const void *unused)
{
    ur_test_click(ur_test_find(f->window, "causal"));
    ur_wait_for_panes(f->window);
    GtkWidget *editor = open_editor(f, points_of(f)->speakers[1].position, "Loudspeaker 2");
    ur_test_click(ur_test_find(editor, "support"));
    g_assert_cmpint(points_of(f)->speakers[1].role, ==, UR_ROLE_SUPPORT);
    ur_test_enter(ur_test_find(ur_test_find(editor, "speaker 2.band"), "entry"), "30 400");
    g_assert_cmpfloat(points_of(f)->speakers[1].band[1], ==, 400);
    g_assert_true(isnan(points_of(f)->speakers[0].band[1]));

    ur_test_click(ur_test_find(editor, "add_listener"));
    ur_wait_until(ur_test_shows(editor, "Listener 1"));
    GtkWidget *radius = ur_test_find(editor, "listener 1.radius");
    ur_test_enter(ur_test_find(radius, "entry"), "-1");
    g_assert_true(gtk_widget_get_visible(ur_test_find(radius, "problem")));
    ur_test_enter(ur_test_find(radius, "entry"), "0.15");
    g_assert_cmpfloat(points_of(f)->listeners[0].radius, ==, 0.15);
    ur_test_enter(ur_test_find(editor, "point_y"), "-0.5");
    gtk_popover_popdown(GTK_POPOVER(editor));
    ur_wait_for_panes(f->window);

    const UrVector start = points_of(f)->listeners[0].position, goal = {{0.5, -0.5, start.z}};
    drag(f, SOLID, start, goal);
    g_assert_cmpfloat(ur_distance(points_of(f)->listeners[0].position, goal), <, 0.1);
    ur_wait_for_panes(f->window);
    ur_test_screenshot(f->window, "room-listener");
    ur_test_press(f->window, "Delete");
    g_assert_cmpuint(points_of(f)->listener_count, ==, 0);
    ur_test_press(f->window, "Delete");
    g_assert_cmpuint(points_of(f)->microphone_count, ==, 2);
}

static UrVector tip_of(const Fixture *f, UrPointKind kind, size_t index)
{
    g_autoptr(UrFigure) figure = ur_geometry_figure(ur_session_scene(f->session), 0, 0,
                                                    ur_room_area_view(UR_ROOM_AREA(f->room)));
    const UrRoomLayout layout = ur_room_area_layout(UR_ROOM_AREA(f->room));
    return ur_room_aim_tip(&layout.viewports[SOLID],
                           ur_geometry_point(ur_geometry_sketch(figure), kind, index));
}

static void test_pattern_and_head(Fixture *f, const void *unused)
{
    GtkWidget *editor = open_editor(f, points_of(f)->speakers[0].position, "Loudspeaker 1");
    GtkWidget *aim = ur_test_find(editor, "speaker 1.aim");
    g_assert_false(gtk_widget_get_visible(aim));
    gtk_drop_down_set_selected(
        GTK_DROP_DOWN(ur_test_find(ur_test_find(editor, "speaker 1.pattern"), "menu")), 2);
    g_assert_cmpstr(points_of(f)->speakers[0].pattern[0], ==, "cardioid");
    ur_test_enter(ur_test_find(aim, "entry"), "150 20");
    g_assert_cmpfloat(points_of(f)->speakers[0].aim[1], ==, 20);

    ur_test_click(ur_test_find(editor, "add_head"));
    ur_wait_until(ur_test_shows(editor, "Microphone 3, left ear"));
    ur_test_enter(ur_test_find(editor, "point_x"), "0.4");
    ur_test_enter(ur_test_find(editor, "point_y"), "-0.4");
    g_assert_cmpfloat(microphone(f, 3).x, ==, 0.4);
    ur_test_press(editor, "Escape");
    ur_wait_until(!gtk_widget_get_mapped(editor));
    ur_wait_for_panes(f->window);

    const UrVector head = microphone(f, 2);
    const double before = points_of(f)->microphones[3].aim[0];
    drag(f, SOLID, tip_of(f, UR_MICROPHONE, 2), (UrVector){{head.x - 1, head.y, head.z}});
    g_assert_cmpfloat_with_epsilon(fabs(points_of(f)->microphones[3].aim[0]), 180, 10);
    g_assert_cmpfloat(ur_distance(microphone(f, 3), head), ==, 0);
    ur_wait_for_panes(f->window);
    ur_test_screenshot(f->window, "room-head");
    ur_test_press(f->window, "ctrl+z");
    g_assert_cmpfloat(points_of(f)->microphones[3].aim[0], ==, before);
    ur_test_press(f->window, "Delete");
    g_assert_cmpuint(points_of(f)->microphone_count, ==, 2);
}

int main(int argc, char **argv)
{
    ur_app_test_init(&argc, &argv);
    g_test_add("/room/drag-and-undo", Fixture, NULL, set_up, test_drag_and_undo, tear_down);
    g_test_add("/room/wall", Fixture, NULL, set_up, test_drag_stops_at_the_wall, tear_down);
    g_test_add("/room/escape", Fixture, NULL, set_up, test_escape_puts_a_dragged_point_back,
               tear_down);
    g_test_add("/room/orbit", Fixture, NULL, set_up, test_orbit_leaves_the_scene_alone, tear_down);
    g_test_add("/room/keys", Fixture, NULL, set_up, test_keys, tear_down);
    g_test_add("/room/editor", Fixture, NULL, set_up, test_editor, tear_down);
    g_test_add("/room/listeners", Fixture, NULL, set_up, test_listeners, tear_down);
    g_test_add("/room/pattern-and-head", Fixture, NULL, set_up, test_pattern_and_head, tear_down);
    return g_test_run();
}
