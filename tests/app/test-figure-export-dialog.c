#include "app/job.h"
#include "panes.h"
#include "plot/export.h"

static GtkWindow *open_dialog(GtkWindow *window, UrFigureFormat format)
{
    ur_test_press(window, "ctrl+e");
    GtkWindow *dialog = ur_wait_for_window("UrFigureExportDialog");
    adw_combo_row_set_selected(ADW_COMBO_ROW(ur_test_find(dialog, "format")), format);
    ur_wait_until(ur_jobs_running() == 0);
    return dialog;
}

static const char *save_as(GtkWindow *dialog, const char *name)
{
    ur_test_click(ur_test_find(dialog, "save"));
    ur_test_choose(ur_test_path(name));
    ur_wait_until(ur_jobs_running() == 0);
    return ur_test_path(name);
}

static char *contents(const char *path)
{
    char *text = NULL;
    g_assert_true(g_file_get_contents(path, &text, NULL, NULL));
    return text;
}

static void set_dark(bool dark)
{
    adw_style_manager_set_color_scheme(adw_style_manager_get_default(),
                                       dark ? ADW_COLOR_SCHEME_FORCE_DARK
                                            : ADW_COLOR_SCHEME_DEFAULT);
}

static void test_png_is_white_and_of_the_chosen_size(void)
{
    GtkWindow *window = ur_test_open_panes(NULL);
    set_dark(true);
    GtkWindow *dialog = open_dialog(window, UR_FIGURE_PNG);
    ur_test_enter(ur_test_find(dialog, "width"), "127");
    ur_test_enter(ur_test_find(dialog, "height"), "50.8");
    ur_test_enter(ur_test_find(dialog, "resolution"), "100");
    ur_wait_until(ur_test_shows(dialog, "Custom") && ur_jobs_running() == 0);
    ur_test_screenshot(dialog, "export-png");

    cairo_surface_t *image = cairo_image_surface_create_from_png(save_as(dialog, "room.png"));
    g_assert_cmpint(cairo_image_surface_get_width(image), ==, 500);
    g_assert_cmpint(cairo_image_surface_get_height(image), ==, 200);
    g_assert_cmphex(*(const guint32 *)cairo_image_surface_get_data(image), ==, 0xffffffff);
    cairo_surface_destroy(image);
    g_assert_null(ur_test_find_window("UrFigureExportDialog"));
    set_dark(false);
    ur_test_close_all();
}

static void test_vector_formats(void)
{
    GtkWindow *window = ur_test_open_panes(NULL);
    gtk_widget_grab_focus(GTK_WIDGET(ur_test_area(window, "decay")));
    save_as(open_dialog(window, UR_FIGURE_SVG), "decay");
    g_autofree char *svg = contents(ur_test_path("decay.svg"));
    ur_assert_contains(svg, "<svg");
    g_autofree char *pdf = contents(save_as(open_dialog(window, UR_FIGURE_SVG), "decay.PDF"));
    g_assert_true(g_str_has_prefix(pdf, "%PDF"));

    /* A name completed by us replaces nothing, since nobody was asked. */
    const char *kept = ur_test_write("kept.svg", "mine");
    save_as(open_dialog(window, UR_FIGURE_SVG), "kept");
    g_assert_true(ur_test_shows(ur_wait_for_window("AdwMessageDialog"), "kept.svg"));
    g_autofree char *text = contents(kept);
    g_assert_cmpstr(text, ==, "mine");
    ur_test_close_all();
}

static void test_csv_follows_the_zoom(void)
{
    GtkWindow *window = ur_test_open_panes(NULL);
    UrFigureArea *area = ur_test_area(window, "waveform");
    gtk_widget_grab_focus(GTK_WIDGET(ur_test_area(window, "waveform")));
    ur_test_press(window, "plus");
    ur_wait_for_panes(window);
    const UrRange shown = ur_figure_area_layout(area)->frames[0].x;
    GtkWindow *dialog = open_dialog(window, UR_FIGURE_CSV);
    ur_test_screenshot(dialog, "export-csv");
    g_autofree char *part = contents(save_as(dialog, "part.csv"));
    g_auto(GStrv) part_rows = g_strsplit(part, "\n", -1);
    /* A row for each sample in sight, and a few more for the heading and the edges. */
    g_assert_cmpfloat_with_epsilon(g_strv_length(part_rows), 8000 * (shown.max - shown.min) + 3, 4);

    dialog = open_dialog(window, UR_FIGURE_CSV);
    ur_test_click(ur_test_find(dialog, "zoomed"));
    g_autofree char *all = contents(save_as(dialog, "all.csv"));
    g_auto(GStrv) all_rows = g_strsplit(all, "\n", -1);
    g_assert_cmpuint(g_strv_length(all_rows), >=, 4096);
    ur_test_close_all();
}

static void test_too_many_pixels_are_refused(void)
{
    GtkWindow *dialog = open_dialog(ur_test_open_panes(NULL), UR_FIGURE_PNG);
    ur_test_enter(ur_test_find(dialog, "width"), "1200");
    ur_test_enter(ur_test_find(dialog, "resolution"), "2400");
    ur_wait_until(!gtk_widget_get_sensitive(ur_test_find(dialog, "save")));
    g_assert_true(ur_test_shows(dialog, "pixels"));
    ur_test_close_all();
}

static void on_pasted(GObject *clipboard, GAsyncResult *result, void *texture)
{
    *(GdkTexture **)texture =
        gdk_clipboard_read_texture_finish(GDK_CLIPBOARD(clipboard), result, NULL);
    g_assert_nonnull(*(GdkTexture **)texture);
}

static void test_copy(void)
{
    GtkWindow *window = ur_test_open_panes(NULL);
    ur_test_press(window, "ctrl+shift+c");
    ur_wait_until(ur_test_shows(window, "Figure copied"));
    g_autoptr(GdkTexture) pasted = NULL;
    gdk_clipboard_read_texture_async(gtk_widget_get_clipboard(GTK_WIDGET(window)), NULL, on_pasted,
                                     &pasted);
    ur_wait_until(pasted);
    g_assert_cmpint(gdk_texture_get_width(pasted), >=, 500);
    ur_test_close_all();
}

int main(int argc, char **argv)
{
    ur_app_test_init(&argc, &argv);
    g_test_add_func("/export/png", test_png_is_white_and_of_the_chosen_size);
    g_test_add_func("/export/vector", test_vector_formats);
    g_test_add_func("/export/csv", test_csv_follows_the_zoom);
    g_test_add_func("/export/too-large", test_too_many_pixels_are_refused);
    g_test_add_func("/export/copy", test_copy);
    return g_test_run();
}
