#include <math.h>

#include "app/acoustics/acoustics-dialog.h"
#include "app/acoustics/excitation-dialog.h"
#include "harness.h"
#include "scene/derived.h"
#include "scene/parameter.h"
#include "support/playing.h"
#include "sweep.h"

static GtkWindow *open_parameters(GtkWindow *window)
{
    ur_acoustics_dialog_present(window, ur_test_session(window));
    GtkWindow *dialog = ur_wait_for_window("UrAcousticsDialog");
    ur_wait_until(ur_test_shows(dialog, "Broadband"));
    return dialog;
}

static double time_shown(GtkWindow *dialog, const char *id)
{
    return g_ascii_strtod(gtk_label_get_text(GTK_LABEL(ur_test_find(dialog, id))), NULL);
}

static void test_without_measurements(void)
{
    g_autoptr(UrScene) scene = ur_test_small_scene();
    scene->simulation.rate = 24000;
    scene->design.delay = 0.1;
    GtkWindow *dialog = open_parameters(ur_test_open(scene));
    g_assert_cmpfloat_with_epsilon(time_shown(dialog, "sabine"), 1.2, 0.002);
    g_assert_cmpfloat(time_shown(dialog, "simulated"), >, 1.2);
    g_assert_true(ur_test_shows(dialog, "This scene has no measurements."));
    g_assert_false(gtk_widget_get_sensitive(ur_test_find(dialog, "use_button")));
    ur_test_screenshot(dialog, "parameters-simulated");
    ur_test_press(dialog, "Escape");
    ur_wait_until(!ur_test_find_window("UrAcousticsDialog"));
    ur_test_close_all();
}

static void test_measured_time_sets_absorption(void)
{
    g_autoptr(UrSignals) response = ur_test_white_noise(1, 12000, 8000, 0.5);
    for (size_t n = 0; n < response->length; n++)
        response->samples[n] *= powf(10, -3 * (float)n / 8000 / 0.6F);
    ur_test_save_audio("measured.wav", response);
    g_autoptr(UrScene) scene = ur_test_small_scene();
    const char *const keys[][2] = {
        {"speaker", "1"}, {"microphone", "1"}, {"file", ur_test_path("measured.wav")}};
    for (size_t i = 0; i < G_N_ELEMENTS(keys); i++)
        g_assert_true(ur_scene_set(scene, "measurement a", keys[i][0], keys[i][1], NULL, NULL));
    scene->design.mode = UR_MODE_SCALAR;
    GtkWindow *window = ur_test_open(scene), *dialog = open_parameters(window);
    UrSession *session = ur_test_session(window);
    const double measured = time_shown(dialog, "measured");
    g_assert_cmpfloat_with_epsilon(measured, 0.6, 0.04);

    ur_test_click(ur_test_find(dialog, "use_button"));
    ur_wait_until(time_shown(dialog, "sabine") == measured);
    const double volume = 1.84 * 1.79 * 1.83, area = 2 * (1.84 * 1.79 + 1.79 * 1.83 + 1.83 * 1.84);
    g_assert_cmpfloat_with_epsilon(ur_scene_mean_absorption(ur_session_scene(session)),
                                   0.161 * volume / area / measured, 2e-4);
    g_assert_true(ur_session_can_undo(session));
    ur_test_screenshot(dialog, "parameters-measured");

    gtk_drop_down_set_selected(GTK_DROP_DOWN(ur_test_find(dialog, "microphone")), 1);
    ur_wait_until(ur_test_shows(dialog, "This pair was not measured."));
    ur_test_click(ur_test_find(dialog, "show_simulated"));
    ur_wait_until(!ur_test_shows(dialog, "This pair was not measured."));
    ur_test_close_all();
}

static void test_raw_sweep_is_not_analysed(void)
{
    g_autoptr(UrSignals) sweep = ur_test_short_sweep();
    g_autoptr(UrScene) scene = ur_test_room(1, 1, sweep->rate);
    ur_test_measure(scene, 0, 0, ur_test_record_sweep("raw.wav", sweep, 1, 1));
    GtkWindow *window = ur_test_open(NULL);
    ur_session_load(ur_test_session(window), scene, NULL);
    ur_acoustics_dialog_present(window, ur_test_session(window));
    GtkWindow *dialog = ur_wait_for_window("UrAcousticsDialog");
    ur_wait_for_result(ur_test_session(window));
    ur_test_screenshot(dialog, "parameters-raw");
    g_assert_true(ur_test_shows(dialog, "sweep"));
    g_assert_false(gtk_widget_get_sensitive(ur_test_find(dialog, "use_button")));
    ur_test_close_all();
}

static void test_generate_and_deconvolve(void)
{
    GtkWindow *window = ur_test_open(NULL);
    ur_excitation_dialog_present(window, ur_test_session(window));
    GtkWindow *dialog = ur_wait_for_window("UrExcitationDialog");
    ur_test_screenshot(dialog, "excitation-sweep");
    ur_test_enter(ur_test_find(dialog, "high"), "30000");
    ur_wait_until(ur_test_shows(dialog, "half the rate: 24000 Hz"));
    g_assert_false(gtk_widget_get_sensitive(ur_test_find(dialog, "save_button")));

    adw_combo_row_set_selected(ADW_COMBO_ROW(ur_test_find(dialog, "kind")), 1);
    ur_test_enter(ur_test_find(dialog, "order"), "12");
    ur_wait_until(ur_test_shows(dialog, "a response of up to 0.09 s"));
    ur_test_screenshot(dialog, "excitation-sequence");
    ur_test_click(ur_test_find(dialog, "save_button"));
    ur_test_choose(ur_test_path("a&b <mls>.wav"));
    ur_wait_until(ur_test_shows(dialog, "Saved “a&b <mls>.wav”"));

    g_autoptr(UrSignals) played = ur_test_load_audio("a&b <mls>.wav");
    g_autoptr(UrSignals) room = ur_signals_new(1, 500, played->rate);
    room->samples[480] = 0.5F;
    g_autoptr(UrSignals) recording = ur_test_filter_plainly(room, played);
    ur_test_save_audio("recording.wav", recording);
    adw_view_stack_set_visible_child_name(ADW_VIEW_STACK(ur_test_find(dialog, "pages")),
                                          "deconvolve");
    ur_test_click(ur_test_find(dialog, "recording"));
    ur_test_choose(ur_test_path("recording.wav"));
    ur_test_click(ur_test_find(dialog, "deconvolve_button"));
    ur_test_choose(ur_test_path("response.wav"));
    ur_wait_until(ur_test_shows(dialog, "The peak lies at 10.0 ms"));
    ur_test_screenshot(dialog, "excitation-deconvolved");
    g_autoptr(UrSignals) response = ur_test_load_audio("response.wav");
    g_assert_cmpfloat_with_epsilon(response->samples[480], 0.5, 1e-4);
    ur_test_close_all();
}

int main(int argc, char **argv)
{
    ur_app_test_init(&argc, &argv);
    g_test_add_func("/parameters/without-measurements", test_without_measurements);
    g_test_add_func("/parameters/measured-time-sets-absorption",
                    test_measured_time_sets_absorption);
    g_test_add_func("/excitation/generate-and-deconvolve", test_generate_and_deconvolve);
    g_test_add_func("/parameters/raw-sweep", test_raw_sweep_is_not_analysed);
    return g_test_run();
}
