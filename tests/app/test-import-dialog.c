#include "app/measure/import-dialog.h"
#include "app/measure/plan-area.h"
#include "harness.h"
#include "import/patterns.h"
#include "scene/derived.h"
#include "scene/guesses.h"
#include "support/recording.h"
#include "sweep.h"

enum { RATE = 8000 };

/* Two loudspeakers and three microphones, the last of them wired the wrong way round. */
static const char *write_set(void)
{
    for (size_t pair = 0; pair < 6; pair++) {
        const size_t s = pair % 2, m = pair / 2;
        g_autofree char *name = g_strdup_printf("set <&>/rir_%zu_%zu.wav", m + 1, s + 1);
        ur_test_save_response(name, RATE, ur_test_arrival(s, m) + 0.02, m == 2 ? -0.3 : 0.3, pair);
    }
    return ur_test_path("set <&>");
}

static void wait_until_built(GtkWindow *dialog)
{
    ur_wait_until(gtk_widget_get_sensitive(ur_test_find(dialog, "accept")));
    ur_wait_for_frame(GTK_WIDGET(dialog));
}

static const UrScene *accept_import(GtkWindow *window, GtkWindow *dialog)
{
    UrSession *session = ur_test_session(window);
    ur_test_click(ur_test_find(dialog, "accept"));
    ur_wait_until(!ur_test_find_window("UrImportDialog"));
    ur_wait_for_result(session);
    g_assert_cmpint(ur_session_result(session)->truth->against, ==, UR_AGAINST_MEASURED);
    return ur_session_scene(session);
}

static void test_folder_table_and_subset(void)
{
    GtkWindow *window = ur_test_open(NULL);
    ur_import_dialog_present(window, ur_test_session(window), NULL);
    GtkWindow *dialog = ur_wait_for_window("UrImportDialog");
    ur_test_screenshot(dialog, "import-empty");
    ur_test_click(ur_test_find(dialog, "first_folder"));
    ur_test_choose(write_set());
    wait_until_built(dialog);
    g_assert_true(ur_test_shows(dialog, "Not all positions"));
    g_assert_true(ur_test_shows(dialog, "Loudspeaker 3"));
    ur_test_screenshot(dialog, "import-no-positions");

    g_autofree char *table = ur_test_room_table(2, 3);
    ur_test_click(ur_test_find(dialog, "table_button"));
    ur_test_choose(ur_test_write("a&b.txt", table));
    ur_wait_until(ur_test_shows(dialog, "Microphone 3 was found to have the opposite polarity"));
    g_assert_true(ur_test_shows(dialog, "a&b.txt"));
    g_assert_false(ur_test_shows(dialog, "Not all positions"));

    ur_test_click(ur_test_find(dialog, "swap"));
    ur_wait_until(ur_test_shows(dialog, "no position for loudspeaker 3"));
    g_assert_false(gtk_widget_get_sensitive(ur_test_find(dialog, "accept")));
    ur_test_click(ur_test_find(dialog, "swap"));
    wait_until_built(dialog);
    ur_test_click(ur_test_find(dialog, "Loudspeaker 1"));
    ur_wait_until(ur_test_shows(dialog, "3 pairs"));
    ur_test_screenshot(dialog, "import-subset");

    const UrScene *scene = accept_import(window, dialog);
    g_assert_cmpuint(scene->points.speaker_count, ==, 1);
    g_assert_true(g_str_has_suffix(scene->recordings.measurements[2].files[0], "rir_3_2.wav"));
    g_assert_cmpint(scene->recordings.measurements[2].polarity, ==, UR_POLARITY_REVERSED);
    g_assert_false(ur_session_can_undo(ur_test_session(window)));
    ur_test_close_all();
}

static void test_corrected_cell_and_room(void)
{
    write_set();
    GtkWindow *window = ur_test_open(NULL);
    const char *paths[] = {ur_test_path("set <&>/rir_1_1.wav"), ur_test_path("set <&>/rir_2_1.wav"),
                           NULL};
    ur_import_dialog_present(window, ur_test_session(window), paths);
    GtkWindow *dialog = ur_wait_for_window("UrImportDialog");
    wait_until_built(dialog);

    ur_test_click(ur_test_find(dialog, "add-speaker"));
    wait_until_built(dialog);
    GtkWidget *cell = ur_test_find(dialog, "cell-2-1");
    ur_test_click(cell);
    ur_wait_until(ur_test_shows(cell, "rir_1_1.wav"));
    ur_test_screenshot(dialog, "import-cell");
    gtk_widget_activate(gtk_widget_get_parent(ur_test_find(cell, "rir_1_1.wav")));
    ur_wait_until(ur_test_shows(dialog, "3 pairs"));
    gtk_menu_button_popdown(GTK_MENU_BUTTON(ur_test_find(cell, "button")));

    ur_test_enter(ur_test_find(dialog, "room"), "6 5");
    ur_wait_until(ur_test_shows(dialog, "Room size:"));
    g_assert_false(gtk_widget_get_sensitive(ur_test_find(dialog, "accept")));
    ur_test_enter(ur_test_find(dialog, "room"), "6 5 2,5");
    wait_until_built(dialog);

    const UrScene *scene = accept_import(window, dialog);
    g_assert_cmpfloat(scene->room.size.z, ==, 2.5);
    g_assert_cmpstr(ur_scene_find_measurement(scene, 1, 0)->files[0], ==, paths[0]);
    g_assert_null(ur_scene_find_measurement(scene, 1, 1));
    ur_test_close_all();
}

static void test_into_the_open_scene(void)
{
    g_autoptr(UrScene) open = ur_test_room(2, 3, RATE);
    open->design.beta = 0.37;
    GtkWindow *window = ur_test_open(open);
    ur_import_dialog_present(window, ur_test_session(window), (const char *[]){write_set(), NULL});
    GtkWindow *dialog = ur_wait_for_window("UrImportDialog");
    wait_until_built(dialog);
    ur_test_click(ur_test_find(dialog, "scene_button"));
    ur_wait_until(ur_test_shows(dialog, "20.000 ms"));

    const UrScene *scene = accept_import(window, dialog);
    g_assert_cmpfloat(scene->design.beta, ==, 0.37);
    g_assert_cmpuint(scene->recordings.count, ==, 6);
    ur_test_close_all();
}

static void test_new_points_for_the_open_scene(void)
{
    g_autoptr(UrScene) open = ur_test_room(2, 1, RATE);
    open->points.speakers[1].position.x += 0.01;
    GtkWindow *window = ur_test_open(open);
    const char *folder = write_set();
    g_autofree char *table = ur_test_room_table(2, 3);
    ur_test_write("set <&>/positions.txt", table);
    ur_import_dialog_present(window, ur_test_session(window), (const char *[]){folder, NULL});
    GtkWindow *dialog = ur_wait_for_window("UrImportDialog");
    wait_until_built(dialog);
    for (int click = 0; click < 3; click++) {
        ur_test_click(ur_test_find(dialog, "scene_button"));
        ur_wait_until(ur_test_shows(dialog, "New microphone positions") == (click != 1));
        wait_until_built(dialog);
    }
    ur_test_screenshot(dialog, "import-new-points");

    const UrScene *scene = accept_import(window, dialog);
    g_assert_cmpuint(scene->points.microphone_count, ==, 3);
    g_assert_cmpfloat(scene->points.speakers[1].position.x, ==,
                      open->points.speakers[1].position.x);
    ur_test_close_all();
}

static GtkWindow *open_positions(GtkWindow *window, const char *folder)
{
    ur_import_dialog_present(window, ur_test_session(window), (const char *[]){folder, NULL});
    GtkWindow *dialog = ur_wait_for_window("UrImportDialog");
    wait_until_built(dialog);
    ur_test_click(ur_test_find(dialog, "Positions"));
    return dialog;
}

static void drag_point(GtkWindow *dialog, UrPointKind kind, size_t index, UrVector to)
{
    UrPlanArea *area = UR_PLAN_AREA(ur_test_find(dialog, "UrPlanArea"));
    ur_wait_until(ur_figure_area_is_drawn(UR_FIGURE_AREA(area)));
    const UrRoomViewport viewport = ur_plan_area_viewport(area);
    const UrPixel a =
        ur_room_project(&viewport, ur_scene_point(ur_plan_area_scene(area), kind, index)->position);
    const UrPixel b = ur_room_project(&viewport, to);
    ur_test_drag(GTK_WIDGET(area), a.x, a.y, b.x, b.y);
    wait_until_built(dialog);
}

static void test_typed_dragged_and_pattern(void)
{
    for (size_t pair = 0; pair < 6; pair++) {
        g_autofree char *name =
            g_strdup_printf("set/src%zu_mic%zu.wav", pair % 2 + 1, pair / 2 + 1);
        ur_test_save_response(name, RATE, 0.03, 0.3, pair);
    }
    GtkWindow *window = ur_test_open(NULL);
    GtkWindow *dialog = open_positions(window, ur_test_path("set"));
    ur_test_enter(ur_test_find(dialog, "room"), "5 4 3");
    ur_test_enter(ur_test_find(dialog, "speaker-1"), "1 left");
    ur_wait_until(ur_test_shows(dialog, "“1 left” is not a position"));
    g_assert_false(gtk_widget_get_sensitive(ur_test_find(dialog, "correct_button")));
    ur_test_enter(ur_test_find(dialog, "speaker-1"), "100 100 120 cm");
    ur_test_enter(ur_test_find(dialog, "speaker-2"), "0,5 2 1,2");
    wait_until_built(dialog);
    drag_point(dialog, UR_SPEAKER, 1, (UrVector){{1, 3, 0}});

    adw_combo_row_set_selected(ADW_COMBO_ROW(ur_test_find(dialog, "pattern")), 1 + UR_PATTERN_LINE);
    ur_test_enter(ur_test_find(dialog, "centre"), "3 2 1.1");
    ur_test_enter(ur_test_find(dialog, "spacing"), "40");
    wait_until_built(dialog);
    g_assert_false(gtk_widget_get_visible(ur_test_find(dialog, "locate_row")));
    const UrScene *shown = ur_plan_area_scene(UR_PLAN_AREA(ur_test_find(dialog, "UrPlanArea")));
    UrVector goal = shown->points.microphones[0].position;
    goal.x += 1;
    drag_point(dialog, UR_MICROPHONE, 0, goal);
    ur_test_screenshot(dialog, "import-pattern");

    const UrPoints *points = &accept_import(window, dialog)->points;
    g_assert_cmpfloat(ur_distance(points->speakers[0].position, (UrVector){{1, 1, 1.2}}), <, 1e-9);
    g_assert_cmpfloat(ur_distance(points->speakers[1].position, (UrVector){{1, 3, 1.2}}), <, 0.05);
    for (size_t m = 0; m < 3; m++) {
        g_assert_false(ur_point_is_placeholder(&points->microphones[m]));
        g_assert_cmpfloat_with_epsilon(points->microphones[m].position.x, 4, 0.05);
        g_assert_cmpfloat(points->microphones[m].position.z, ==, 1.1);
    }
    g_assert_cmpfloat_with_epsilon(
        ur_distance(points->microphones[0].position, points->microphones[1].position), 0.4, 1e-6);
    ur_test_close_all();
}

static void test_microphones_from_arrival_times(void)
{
    static const UrVector speakers[] = {
        {{0.5, 0.5, 0.5}}, {{4.5, 0.6, 2.4}}, {{4.4, 3.5, 0.6}}, {{0.6, 3.4, 2.5}}};
    static const UrVector microphones[] = {{{2, 2, 1.2}}, {{3, 1.5, 1.4}}, {{2.6, 2.7, 1}}};
    g_autoptr(UrScene) usual = ur_scene_new();
    for (size_t pair = 0; pair < 12; pair++) {
        const size_t s = pair % 4, m = pair / 4;
        g_autofree char *name = g_strdup_printf("set/src%zu_mic%zu.wav", s + 1, m + 1);
        ur_test_save_response(name, RATE,
                              ur_distance(speakers[s], microphones[m]) / ur_scene_speed(usual), 0.3,
                              pair);
    }
    ur_test_write("set/positions.txt", "room 5 4 3\ns 1 0.5 0.5 0.5\ns 2 4.5 0.6 2.4\n"
                                       "s 3 4.4 3.5 0.6\ns 4 0.6 3.4 2.5\n");
    GtkWindow *window = ur_test_open(NULL);
    GtkWindow *dialog = open_positions(window, ur_test_path("set"));
    ur_test_click(ur_test_find(dialog, "locate"));
    ur_wait_until(!gtk_widget_get_visible(ur_test_find(dialog, "pattern")));
    wait_until_built(dialog);
    ur_test_screenshot(dialog, "import-located");

    const UrPoints *points = &accept_import(window, dialog)->points;
    for (size_t m = 0; m < 3; m++)
        g_assert_cmpfloat(ur_distance(points->microphones[m].position, microphones[m]), <, 0.1);
    ur_test_close_all();
}

static void test_rate_is_asked_for(void)
{
    g_autoptr(UrSignals) response = ur_signals_new(1, 6400, 16000);
    ur_test_add_response(response, 0, 0.02, 0.3, 1);
    const char *path = ur_test_path("left.pcm");
    g_assert_true(g_file_set_contents(path, (const char *)ur_signals_channel(response, 0),
                                      (gssize)(response->length * sizeof(float)), NULL));
    GtkWindow *window = ur_test_open(NULL);
    ur_import_dialog_present(window, ur_test_session(window), (const char *[]){path, NULL});
    GtkWindow *dialog = ur_wait_for_window("UrImportDialog");
    GtkWindow *prompt = ur_wait_for_window("AdwMessageDialog");
    g_assert_true(ur_test_shows(prompt, "left.pcm"));
    ur_test_screenshot(prompt, "import-rate");
    ur_test_enter(ur_test_find(prompt, "GtkSpinButton"), "16000");
    wait_until_built(dialog);
    g_assert_cmpint(accept_import(window, dialog)->simulation.rate, ==, 16000);
    ur_test_close_all();
}

static void test_raw_sweeps(void)
{
    g_autoptr(UrSignals) sweep = ur_test_short_sweep();
    const char *played = ur_test_save("elsewhere/sweep.wav", sweep);
    ur_test_record_sweep("raw/left.wav", sweep, 1, 1);
    ur_test_record_sweep("raw/right.wav", sweep, 2, 0.5);
    GtkWindow *window = ur_test_open(NULL);
    ur_import_dialog_present(window, ur_test_session(window),
                             (const char *[]){ur_test_path("raw"), NULL});
    GtkWindow *dialog = ur_wait_for_window("UrImportDialog");
    wait_until_built(dialog);
    GtkWidget *responses = ur_test_find(dialog, "UrResponsePanel");
    g_assert_true(ur_test_shows(responses, "Deconvolved from left.wav"));
    g_assert_false(ur_test_shows(responses, "clipped"));
    ur_test_click(ur_test_find(responses, "right.wav"));
    ur_wait_until(ur_test_shows(responses, "clipped"));
    UrFigureArea *plot = UR_FIGURE_AREA(ur_test_find(responses, "plot"));
    ur_wait_until(ur_figure_area_is_drawn(plot));
    g_assert_cmpstr(ur_figure_area_figure(plot)->title, ==, "right.wav");
    ur_test_screenshot(dialog, "import-raw");

    ur_test_click(ur_test_find(responses, "excitation"));
    ur_test_choose(played);
    ur_wait_until(ur_test_shows(dialog, "The excitation is sweep.wav"));
    g_assert_false(gtk_widget_get_visible(ur_test_find(responses, "excitation")));
    const UrScene *scene = accept_import(window, dialog);
    g_assert_cmpuint(scene->recordings.count, ==, 2);
    g_assert_false(
        g_str_has_prefix(scene->recordings.measurements[0].files[0], ur_test_path("raw")));
    ur_test_close_all();
}

int main(int argc, char **argv)
{
    ur_app_test_init(&argc, &argv);
    g_test_add_func("/import-dialog/folder-table-and-subset", test_folder_table_and_subset);
    g_test_add_func("/import-dialog/corrected-cell-and-room", test_corrected_cell_and_room);
    g_test_add_func("/import-dialog/into-the-open-scene", test_into_the_open_scene);
    g_test_add_func("/import-dialog/new-points", test_new_points_for_the_open_scene);
    g_test_add_func("/import-dialog/typed-dragged-and-pattern", test_typed_dragged_and_pattern);
    g_test_add_func("/import-dialog/arrival-times", test_microphones_from_arrival_times);
    g_test_add_func("/import-dialog/rate", test_rate_is_asked_for);
    g_test_add_func("/import-dialog/raw-sweeps", test_raw_sweeps);
    return g_test_run();
}
