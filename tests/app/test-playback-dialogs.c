#include <gdk/x11/gdkx.h>
#include <string.h>

#include "app/notice.h"
#include "app/playback/filter-export-dialog.h"
#include "app/playback/listen-dialog.h"
#include "app/playback/player.h"
#include "app/playback/render-dialog.h"
#include "harness.h"
#include "playback/export.h"
#include "study/verdict.h"
#include "support/playing.h"

static GtkWindow *open_dialog(void (*present)(GtkWindow *, UrSession *), const char *type)
{
    GtkWindow *window = ur_test_open(NULL);
    present(window, ur_test_session(window));
    return ur_wait_for_window(type);
}

static bool fits_content(GtkWindow *dialog)
{
    GtkWidget *content = ur_test_find(dialog, "GtkBox");
    int needed = 0;
    gtk_widget_measure(content, GTK_ORIENTATION_VERTICAL, gtk_widget_get_width(content), NULL,
                       &needed, NULL, NULL);
    return gtk_widget_get_height(content) == needed;
}

static void wait_for_fit(GtkWindow *dialog)
{
    ur_wait_until(fits_content(dialog));
    g_assert_cmpint(gtk_widget_get_height(GTK_WIDGET(dialog)), <=, 680);
}

static gboolean grow_again_when_resized(GdkDisplay *display, const XEvent *event, GtkLabel *notes)
{
    if (event->type == ConfigureNotify) {
        ur_show_note(notes, "one\ntwo\nthree");
        g_signal_handlers_disconnect_by_data(display, notes);
    }
    return FALSE;
}

static void test_dialog_follows_quick_changes(void)
{
    GtkWindow *dialog = open_dialog(ur_render_dialog_present, "UrRenderDialog");
    GtkLabel *notes = GTK_LABEL(ur_test_find(dialog, "notes"));
    wait_for_fit(dialog);
    g_signal_connect(gdk_display_get_default(), "xevent", G_CALLBACK(grow_again_when_resized),
                     notes);
    ur_show_note(notes, "one");
    ur_wait_until(ur_test_shows(dialog, "three"));
    wait_for_fit(dialog);
    ur_show_note(notes, NULL);
    wait_for_fit(dialog);
    ur_test_close_all();
}

static void click_and_choose(GtkWindow *dialog, const char *id, const char *name)
{
    wait_for_fit(dialog);
    ur_test_click(ur_test_find(dialog, id));
    ur_test_choose(ur_test_path(name));
    ur_wait_until(ur_test_shows(dialog, name));
}

static void test_render(void)
{
    g_autoptr(UrSignals) input = ur_test_white_noise(2, 3000, 8000, 0.01);
    ur_test_save_audio("music.wav", input);
    GtkWindow *dialog = open_dialog(ur_render_dialog_present, "UrRenderDialog");
    click_and_choose(dialog, "input", "music.wav");
    click_and_choose(dialog, "feeds", "out.wav");
    ur_test_click(ur_test_find(dialog, "with_heard"));
    click_and_choose(dialog, "heard", "ears.wav");
    ur_test_click(ur_test_find(dialog, "render_button"));
    ur_wait_until(ur_test_shows(dialog, "Gain: 0.0 dB"));
    wait_for_fit(dialog);
    ur_test_screenshot(dialog, "render");

    const UrResult *result =
        ur_session_result(ur_test_session(gtk_window_get_transient_for(dialog)));
    g_autoptr(UrSignals) expected = ur_test_filter_plainly(result->filters, input);
    g_autoptr(UrSignals) feeds = ur_test_load_audio("out.wav");
    g_autoptr(UrSignals) heard = ur_test_load_audio("ears.wav");
    g_assert_cmpfloat(ur_test_worst_error_db(feeds, expected), <, -110);
    g_assert_cmpuint(heard->length, >, feeds->length);
    ur_test_close_all();
}

static void test_export(void)
{
    GtkWindow *dialog = open_dialog(ur_filter_export_dialog_present, "UrFilterExportDialog");
    ur_test_screenshot(dialog, "export-wav");
    adw_combo_row_set_selected(ADW_COMBO_ROW(ur_test_find(dialog, "target")),
                               UR_TARGET_CAMILLADSP_3);
    adw_combo_row_set_selected(ADW_COMBO_ROW(ur_test_find(dialog, "rate")), 2);
    adw_expander_row_set_expanded(ADW_EXPANDER_ROW(ur_test_find(dialog, "devices")), TRUE);
    gtk_editable_set_text(GTK_EDITABLE(ur_test_find(dialog, "playback")), "hw:1,0");
    wait_for_fit(dialog);
    ur_test_write("cube-filters.wav", "mine");
    ur_test_click(ur_test_find(dialog, "export_button"));
    ur_test_choose(ur_test_path("cube.yml"));
    ur_wait_until(ur_test_shows(dialog, "Headroom needed"));
    g_assert_true(ur_test_shows(dialog, "cube-filters.wav holds something else"));
    wait_for_fit(dialog);
    ur_test_screenshot(dialog, "export-camilladsp");

    g_autoptr(UrSignals) filters = ur_test_load_audio("cube-filters-2.wav");
    g_assert_cmpint(filters->rate, ==, 48000);
    g_assert_cmpuint(filters->length, ==, 6 * 4096);
    g_autofree char *text = NULL;
    g_assert_true(g_file_get_contents(ur_test_path("cube.yml"), &text, NULL, NULL));
    ur_assert_contains(text, "type: Alsa\n    channels: 2\n    device: \"hw:1,0\"");
    ur_test_close_all();
}

static void present_guessed(GtkWindow *window, UrSession *session)
{
    g_autoptr(UrScene) scene = ur_scene_copy(ur_session_scene(session));
    scene->guessed.size = scene->room.size;
    g_assert_true(ur_session_commit(session, scene, NULL));
    ur_filter_export_dialog_present(window, session);
}

static void test_export_shows_doubts(void)
{
    GtkWindow *dialog = open_dialog(present_guessed, "UrFilterExportDialog");
    ur_wait_until(ur_test_shows(dialog, "guess"));
    wait_for_fit(dialog);
    ur_test_screenshot(dialog, "export-doubts");
    ur_test_close_all();
}

static void test_export_shows_the_verdict(void)
{
    GtkWindow *dialog = open_dialog(ur_filter_export_dialog_present, "UrFilterExportDialog");
    UrSession *session = ur_test_session(gtk_window_get_transient_for(dialog));
    g_autofree char *first = ur_result_describe_verdict(ur_session_result(session));
    ur_wait_until(ur_test_shows(dialog, first));

    g_autoptr(UrScene) scene = ur_scene_copy(ur_session_scene(session));
    ur_scene_remove_point(scene, UR_MICROPHONE, 1);
    g_assert_true(ur_session_commit(session, scene, NULL));
    ur_wait_until(ur_session_result(session)->filters->inputs == 1);
    g_autofree char *second = ur_result_describe_verdict(ur_session_result(session));
    g_assert_cmpstr(first, !=, second);
    ur_wait_until(ur_test_shows(dialog, second));

    adw_combo_row_set_selected(ADW_COMBO_ROW(ur_test_find(dialog, "target")),
                               UR_TARGET_TRUE_STEREO);
    ur_wait_until(ur_test_shows(dialog, "not 1 and 2"));
    g_assert_false(gtk_widget_get_sensitive(ur_test_find(dialog, "export_button")));
    wait_for_fit(dialog);
    ur_test_screenshot(dialog, "export-true-stereo");
    ur_test_close_all();
}

static void test_listen_without_device(void)
{
    if (ur_has_sound_device()) {
        g_test_skip("this machine has a sound device");
        return;
    }
    GtkWindow *dialog = open_dialog(ur_listen_dialog_present, "UrListenDialog");
    ur_wait_until(ur_test_shows(dialog, "synthetic stand-in"));
    g_assert_true(ur_test_shows(dialog, "No sound device was found."));
    ur_test_screenshot(dialog, "listen-silent");

    g_autoptr(UrSignals) sound = ur_test_white_noise(2, 4410, 44100, 0.5);
    ur_test_save_audio("mine.wav", sound);
    adw_combo_row_set_selected(ADW_COMBO_ROW(ur_test_find(dialog, "sound")), 2);
    click_and_choose(dialog, "file", "mine.wav");
    ur_test_click(ur_test_find(dialog, "dry"));
    click_and_choose(dialog, "save_button", "saved.wav");
    g_autoptr(UrSignals) saved = ur_test_load_audio("saved.wav");
    const double sounding = ur_energy(saved->samples + 2000, 800);
    g_assert_cmpfloat(sounding / ur_energy(saved->samples, saved->length), >, 0.999);
    ur_test_close_all();
}

static GtkMediaStream *stream_of(GtkWindow *dialog)
{
    return gtk_media_controls_get_media_stream(
        GTK_MEDIA_CONTROLS(ur_test_find(dialog, "controls")));
}

static void test_switching_keeps_the_place(void)
{
    g_setenv("PULSE_SERVER", "unix:/dev/null", TRUE);
    GtkWindow *dialog = open_dialog(ur_listen_dialog_present, "UrListenDialog");
    g_unsetenv("PULSE_SERVER");
    ur_wait_until(stream_of(dialog) || ur_test_shows(dialog, "cannot be played here"));
    if (!stream_of(dialog)) {
        g_test_skip("GTK has no working media back end");
        ur_test_close_all();
        return;
    }
    g_autoptr(GtkMediaStream) room = g_object_ref(stream_of(dialog));
    g_assert_false(gtk_media_stream_get_muted(room));
    ur_test_click(ur_test_find(dialog, "play_button"));
    ur_wait_until(gtk_media_stream_get_timestamp(room) > G_USEC_PER_SEC);
    ur_test_click(ur_test_find(dialog, "filtered"));
    ur_wait_until(stream_of(dialog) != room && !gtk_media_stream_is_seeking(stream_of(dialog)));
    g_autoptr(GtkMediaStream) filtered = g_object_ref(stream_of(dialog));
    g_assert_cmpint(gtk_media_stream_get_timestamp(filtered), >, G_USEC_PER_SEC);
    g_assert_true(gtk_media_stream_get_playing(filtered));
    g_assert_false(gtk_media_stream_get_playing(room));
    ur_test_screenshot(dialog, "listen-playing");

    g_autoptr(GFile) file = g_object_ref(gtk_media_file_get_file(GTK_MEDIA_FILE(filtered)));
    g_assert_true(g_file_query_exists(file, NULL));
    ur_test_close_all();
    g_assert_false(gtk_media_stream_get_playing(filtered));
    g_assert_false(g_file_query_exists(file, NULL));
}

int main(int argc, char **argv)
{
    /* With every real output ruled out, GStreamer keeps time but makes no sound. */
    g_setenv(
        "GST_PLUGIN_FEATURE_RANK",
        "pulsesink:0,pipewiresink:0,alsasink:0,jackaudiosink:0,osssink:0,oss4sink:0,openalsink:0",
        TRUE);
    ur_app_test_init(&argc, &argv);
    g_test_add_func("/playback/dialog-follows-quick-changes", test_dialog_follows_quick_changes);
    g_test_add_func("/playback/render", test_render);
    g_test_add_func("/playback/export", test_export);
    g_test_add_func("/playback/doubts", test_export_shows_doubts);
    g_test_add_func("/playback/export-verdict", test_export_shows_the_verdict);
    g_test_add_func("/playback/listen-without-device", test_listen_without_device);
    g_test_add_func("/playback/switching-keeps-the-place", test_switching_keeps_the_place);
    return g_test_run();
}
