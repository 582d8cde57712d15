#include "panes/geometry-edit.h"
#include "panes/geometry.h"
#include "plot/export.h"
#include "plot/room-aim.h"
#include "plot/room-labels.h"
#include "scene/patterns.h"
#include "support/support.h"

static const UrRect AREA = {10, 20, 900, 500};
static const double EM = 12;

/* 4 × 5 × 3 m from a corner, with a loudspeaker and a row of microphones 8 cm apart. */
static UrScene *room_with(size_t microphones)
{
    UrScene *scene = ur_scene_new();
    scene->room.size = (UrVector){{4, 5, 3}};
    scene->room.origin = UR_ORIGIN_CORNER;
    g_assert_true(ur_scene_add_point(scene, UR_SPEAKER, (UrVector){{1, 1, 1}}, NULL));
    for (size_t n = 0; n < microphones; n++)
        g_assert_true(
            ur_scene_add_point(scene, UR_MICROPHONE, (UrVector){{3 + 0.08 * n, 4, 1}}, NULL));
    return scene;
}

static UrFigure *figure_of(size_t microphones, UrRoomView view)
{
    g_autoptr(UrScene) scene = room_with(microphones);
    return ur_geometry_figure(scene, 0, 0, &view);
}

static void assert_pixel(UrPixel got, double x, double y)
{
    g_assert_cmpfloat_with_epsilon(got.x, x, 1e-6);
    g_assert_cmpfloat_with_epsilon(got.y, y, 1e-6);
}

static void test_flat_views_are_to_scale(void)
{
    g_autoptr(UrFigure) figure = figure_of(1, ur_room_view_default(UR_SHOW_OVERVIEW));
    const UrRoomLayout layout = ur_room_layout(ur_geometry_sketch(figure), AREA, EM);
    g_assert_cmpuint(layout.count, ==, 3);
    const UrRoomViewport *plan = &layout.viewports[1], *front = &layout.viewports[2];
    const UrRect a = plan->area, b = front->area;
    g_assert_cmpfloat_with_epsilon(a.width / a.height, 4.0 / 5, 1e-9);
    assert_pixel(ur_room_project(plan, (UrVector){{0, 0, 2}}), a.x, a.y + a.height);
    assert_pixel(ur_room_project(plan, (UrVector){{4, 5, 0}}), a.x + a.width, a.y);
    /* The elevation lies under the plan, x for x. */
    assert_pixel(ur_room_project(front, (UrVector){{1, 2, 3}}), a.x + a.width / 4, b.y);
    g_assert_cmpfloat_with_epsilon(b.height, a.width * 3 / 4, 1e-9);
}

static void test_room_stays_in_its_view(void)
{
    UrRoomView view = ur_room_view_default(UR_SHOW_3D);
    for (int step = 0; step < 40; step++, view = ur_room_orbit(view, 37, step % 9 ? 13 : -100)) {
        g_autoptr(UrFigure) figure = figure_of(1, view);
        const UrRoomViewport solid =
            ur_room_layout(ur_geometry_sketch(figure), AREA, EM).viewports[0];
        for (int n = 0; n < 8; n++) {
            const UrVector corner = {{n & 1 ? 4 : 0, n & 2 ? 5 : 0, n & 4 ? 3 : 0}};
            const UrPixel at = ur_room_project(&solid, corner);
            g_assert_true(at.x > AREA.x && at.x < AREA.x + AREA.width);
            g_assert_true(at.y > AREA.y && at.y < AREA.y + AREA.height);
        }
        /* Seen from above and never mirrored: x turns anticlockwise into y. */
        const UrPixel o = ur_room_project(&solid, (UrVector){{0, 0, 0}});
        const UrPixel x = ur_room_project(&solid, (UrVector){{1, 0, 0}});
        const UrPixel y = ur_room_project(&solid, (UrVector){{0, 1, 0}});
        g_assert_cmpfloat((x.x - o.x) * (y.y - o.y) - (x.y - o.y) * (y.x - o.x), <, 1e-6);
    }
}

static void test_dragged_point_stays_under_the_pointer(void)
{
    static const struct {
        UrRoomShow show;
        int kept_axis;
        double elevation;
    } cases[] = {{UR_SHOW_3D, 2, 24},   {UR_SHOW_3D, 2, 90},    {UR_SHOW_3D, -1, 0},
                 {UR_SHOW_PLAN, 2, 24}, {UR_SHOW_FRONT, 1, 24}, {UR_SHOW_SIDE, 0, 24}};
    const UrVector start = {{1.25, 2.5, 0.75}};
    for (size_t n = 0; n < G_N_ELEMENTS(cases); n++) {
        UrRoomView view = ur_room_view_default(cases[n].show);
        view.elevation = cases[n].elevation;
        view.azimuth = -130;
        g_autoptr(UrFigure) figure = figure_of(1, view);
        const UrRoomViewport viewport =
            ur_room_layout(ur_geometry_sketch(figure), AREA, EM).viewports[0];
        const UrPixel from = ur_room_project(&viewport, start);
        const UrVector end = ur_room_drag(&viewport, start, 31, -17, false);
        assert_pixel(ur_room_project(&viewport, end), from.x + 31, from.y - 17);
        if (cases[n].kept_axis >= 0)
            g_assert_cmpfloat(end.axis[cases[n].kept_axis], ==, start.axis[cases[n].kept_axis]);
        if (cases[n].show == UR_SHOW_3D && cases[n].elevation < 90) {
            const UrVector lifted = ur_room_drag(&viewport, start, 31, -17, true);
            g_assert_true(lifted.x == start.x && lifted.y == start.y);
            assert_pixel(ur_room_project(&viewport, lifted), from.x, from.y - 17);
        }
    }
}

static void test_hits_the_nearest_point(void)
{
    g_autoptr(UrFigure) figure = figure_of(8, ur_room_view_default(UR_SHOW_PLAN));
    const UrRoomSketch *sketch = ur_geometry_sketch(figure);
    const UrRoomViewport plan = ur_room_layout(sketch, AREA, EM).viewports[0];
    for (size_t n = 0; n < sketch->point_count; n++) {
        const UrPixel at = ur_room_project(&plan, sketch->points[n].position);
        g_assert_true(ur_room_point_at(sketch, &plan, (UrPixel){at.x + 2, at.y - 5}, 10) ==
                      &sketch->points[n]);
        g_assert_null(ur_room_point_at(sketch, &plan, (UrPixel){at.x, at.y + 11}, 10));
    }
}

static void test_hits_the_chosen_of_points_in_line(void)
{
    g_autoptr(UrScene) scene = room_with(8);
    const UrRoomView view = ur_room_view_default(UR_SHOW_SIDE);
    g_autoptr(UrFigure) figure = ur_geometry_figure(scene, 0, 4, &view);
    const UrRoomSketch *sketch = ur_geometry_sketch(figure);
    const UrRoomViewport side = ur_room_layout(sketch, AREA, EM).viewports[0];
    const UrPixel at = ur_room_project(&side, scene->points.microphones[0].position);
    g_assert_cmpstr(ur_room_point_at(sketch, &side, at, 10)->label, ==, "M5");
}

static void test_zoom_keeps_a_point_in_place_in_every_view(void)
{
    g_autoptr(UrFigure) before = figure_of(1, ur_room_view_default(UR_SHOW_OVERVIEW));
    const UrRoomLayout old = ur_room_layout(ur_geometry_sketch(before), AREA, EM);
    const UrVector microphone = {{3, 4, 1}};
    const UrPixel at = ur_room_project(&old.viewports[0], microphone);
    g_autoptr(UrFigure) after =
        figure_of(1, ur_room_zoom(ur_geometry_sketch(before), &old.viewports[0], at, 5));
    const UrRoomLayout zoomed = ur_room_layout(ur_geometry_sketch(after), AREA, EM);
    for (size_t n = 0; n < old.count; n++) {
        const UrPixel was = ur_room_project(&old.viewports[n], microphone);
        assert_pixel(ur_room_project(&zoomed.viewports[n], microphone), was.x, was.y);
        g_assert_cmpfloat_with_epsilon(zoomed.viewports[n].scale, 5 * old.viewports[n].scale, 1e-6);
    }
    const UrRoomView out =
        ur_room_zoom(ur_geometry_sketch(after), &zoomed.viewports[1], (UrPixel){700, 90}, 0.01);
    g_assert_cmpfloat(out.zoom, ==, 1);
    g_assert_cmpfloat(ur_distance(out.shift, (UrVector){0}), ==, 0);
}

static bool overlap(UrRect a, UrRect b)
{
    return fmax(a.x, b.x) < fmin(a.x + a.width, b.x + b.width) &&
           fmax(a.y, b.y) < fmin(a.y + a.height, b.y + b.height);
}

/* The labels of a plan, joined by spaces, once none is seen to cover a marker or another. */
static char *labels_in(UrRect area, size_t microphone)
{
    g_autoptr(UrScene) scene = room_with(8);
    const UrRoomView view = ur_room_view_default(UR_SHOW_PLAN);
    g_autoptr(UrFigure) figure = ur_geometry_figure(scene, 0, microphone, &view);
    const UrRoomSketch *sketch = ur_geometry_sketch(figure);
    const UrRoomViewport plan = ur_room_layout(sketch, area, EM).viewports[0];
    const UrCanvas canvas = {.style = &(UrStyle){.font_size = EM}, .em = EM, .unit = 1};
    g_autoptr(GArray) taken = g_array_new(FALSE, FALSE, sizeof(UrRect));
    for (size_t n = 0; n < sketch->point_count; n++) {
        const UrPixel at = ur_room_project(&plan, sketch->points[n].position);
        g_array_append_vals(taken, &(UrRect){at.x - 4, at.y - 4, 8, 8}, 1);
    }
    g_autoptr(GArray) placed =
        ur_room_place_labels(&(UrRoomContext){&canvas, sketch, &plan, taken}, 4);
    const UrRoomLabel *labels = (const UrRoomLabel *)placed->data;
    GString *texts = g_string_new(NULL);
    for (guint n = 0; n < placed->len; n++) {
        for (guint other = 0; other < n; other++)
            g_assert_false(overlap(labels[n].place, labels[other].place));
        for (size_t marker = 0; marker < sketch->point_count; marker++)
            g_assert_false(overlap(labels[n].place, g_array_index(taken, UrRect, marker)));
        g_string_append_printf(texts, "%s ", labels[n].text);
    }
    return g_strchomp(g_string_free(texts, FALSE));
}

static void test_labels_of_a_dense_row(void)
{
    g_autofree char *small = labels_in((UrRect){0, 0, 300, 220}, 0);
    g_assert_cmpstr(small, ==, "L1 M1 M2–M8");
    g_autofree char *parted = labels_in((UrRect){0, 0, 500, 400}, 2);
    g_assert_cmpstr(parted, ==, "L1 M3 M1 M2 M4–M8");
    g_autofree char *large = labels_in((UrRect){0, 0, 1000, 900}, 0);
    g_assert_cmpstr(large, ==, "L1 M1 M2 M3 M4 M5 M6 M7 M8");
}

static void test_csv_holds_images_and_reflections(void)
{
    g_autoptr(UrScene) scene = room_with(1);
    scene->points.speakers[0].name = g_strdup("=left, low");
    const UrRoomView view = ur_room_view_default(UR_SHOW_3D);
    g_autoptr(UrFigure) figure = ur_geometry_figure(scene, 0, 0, &view);
    g_autoptr(GError) error = NULL;
    g_autoptr(GBytes) bytes =
        ur_figure_export_bytes(figure, NULL, &(UrFigureExport){UR_FIGURE_CSV, 100, 80}, &error);
    g_assert_no_error(error);
    g_autofree char *csv = g_strndup(g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes));
    ur_assert_contains(csv, "corner,2,,4,5,3,,");
    ur_assert_contains(csv, "speaker,1,\"'=left, low\",1,1,1,,");
    /* The first echo is the floor's, √17 m long, and meets it halfway. */
    ur_assert_contains(csv, "image,2,,1,1,-1,1,4.12310");
    ur_assert_contains(csv, "reflection,2,,2,2.5,0,1,4.12310");
    ur_assert_contains(csv, "image,7,");
    g_assert_null(strstr(csv, "image,8,"));
}

static void test_moves_keep_inside(void)
{
    g_autoptr(UrScene) scene = room_with(1);
    scene->points.microphones[0].position.z = 1.23456789;
    ur_geometry_move(scene, UR_MICROPHONE, 0, (UrVector){{-7, 2.34567, 1.23456789}});
    const UrVector moved = scene->points.microphones[0].position;
    g_assert_true(moved.x == 0.001 && moved.y == 2.346 && moved.z == 1.23456789);

    scene->room.offset = (UrVector){{0.00037, -0.1, 0}};
    ur_geometry_move(scene, UR_MICROPHONE, 0, (UrVector){{99, 99, 99}});
    g_assert_true(ur_scene_validate(scene, NULL, NULL));
    g_assert_cmpfloat_with_epsilon(scene->points.microphones[0].position.y, 4.9, 0.0011);
}

static void test_added_points_stand_clear(void)
{
    g_autoptr(UrScene) scene = room_with(1);
    while (scene->points.microphone_count < 24)
        g_assert_true(ur_geometry_add(scene, UR_MICROPHONE, NULL));
    g_assert_true(ur_scene_validate(scene, NULL, NULL));
    for (size_t n = 1; n < scene->points.microphone_count; n++) {
        const UrVector added = scene->points.microphones[n].position;
        g_assert_cmpfloat(added.z, ==, 1);
        g_assert_cmpfloat(ur_distance(added, scene->points.speakers[0].position), >=, 0.4);
        for (size_t other = 0; other < n; other++)
            g_assert_cmpfloat(ur_distance(added, scene->points.microphones[other].position), >=,
                              0.4);
    }
}

static void test_head_is_moved_and_turned_as_one(void)
{
    g_autoptr(UrScene) scene = room_with(1);
    g_assert_true(ur_geometry_add_head(scene, UR_MICROPHONE, NULL));
    ur_geometry_move(scene, UR_MICROPHONE, 2, (UrVector){{2, 2, 1}});
    ur_scene_turn_point(scene, UR_MICROPHONE, 1, (UrAim){0, 20});
    g_assert_cmpfloat(scene->points.microphones[1].position.x, ==, 2);

    const UrRoomView view = ur_room_view_default(UR_SHOW_OVERVIEW);
    g_autoptr(UrFigure) figure = ur_geometry_figure(scene, 0, 2, &view);
    const UrRoomSketch *sketch = ur_geometry_sketch(figure);
    const UrRoomPoint *head = ur_geometry_point(sketch, UR_MICROPHONE, 1);
    g_assert_true(head->is_ear && head->chosen);
    g_assert_cmpstr(head->label, ==, "M2+3");
    g_assert_null(ur_geometry_point(sketch, UR_MICROPHONE, 2)->label);
    g_assert_false(ur_room_has_aim(ur_geometry_point(sketch, UR_MICROPHONE, 0)));

    const UrRoomLayout layout = ur_room_layout(sketch, AREA, EM);
    const UrAim expected[] = {{45, 20}, {45, 20}, {0, 0}};
    for (size_t n = 0; n < G_N_ELEMENTS(expected); n++) {
        const UrRoomViewport *viewport = &layout.viewports[n];
        UrVector goal = ur_room_aim_tip(viewport, head);
        const UrPixel tip = ur_room_project(viewport, goal);
        g_assert_true(ur_room_aim_at(sketch, viewport, tip, 11) == head);
        g_assert_null(
            ur_room_aim_at(sketch, viewport, ur_room_project(viewport, head->position), 50));
        goal = viewport->show == UR_SHOW_FRONT ? (UrVector){{3, 2, 1}} : (UrVector){{3, 3, goal.z}};
        const UrPixel to = ur_room_project(viewport, goal);
        const UrAim aim = ur_room_drag_aim(viewport, head, to.x - tip.x, to.y - tip.y, false);
        g_assert_cmpfloat(aim.azimuth, ==, expected[n].azimuth);
        g_assert_cmpfloat(aim.elevation, ==, expected[n].elevation);
    }
}

int main(int argc, char **argv)
{
    ur_test_init(&argc, &argv);
    g_test_add_func("/geometry/flat-views-are-to-scale", test_flat_views_are_to_scale);
    g_test_add_func("/geometry/room-stays-in-its-view", test_room_stays_in_its_view);
    g_test_add_func("/geometry/drag", test_dragged_point_stays_under_the_pointer);
    g_test_add_func("/geometry/hit/nearest", test_hits_the_nearest_point);
    g_test_add_func("/geometry/hit/in-line", test_hits_the_chosen_of_points_in_line);
    g_test_add_func("/geometry/zoom", test_zoom_keeps_a_point_in_place_in_every_view);
    g_test_add_func("/geometry/labels", test_labels_of_a_dense_row);
    g_test_add_func("/geometry/csv", test_csv_holds_images_and_reflections);
    g_test_add_func("/geometry/move", test_moves_keep_inside);
    g_test_add_func("/geometry/add", test_added_points_stand_clear);
    g_test_add_func("/geometry/head", test_head_is_moved_and_turned_as_one);
    return g_test_run();
}
