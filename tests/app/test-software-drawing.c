/* What keeps frames short without a graphics card must not change what is seen. */
#include "app/software/cached-box.h"
#include "app/software/frame-budget.h"
#include "harness.h"

enum { WIDTH = 400, HEIGHT = 300 };

static GtkWidget *present(GtkWidget *content)
{
    ur_test_application();
    GtkWindow *window = GTK_WINDOW(gtk_window_new());
    gtk_window_set_decorated(window, FALSE);
    gtk_window_set_default_size(window, WIDTH, HEIGHT);
    gtk_window_set_child(window, content);
    gtk_window_present(window);
    ur_wait_for_frame(content);
    return content;
}

/* A column of buttons, scrolled so that two are cut through and most are out of sight. */
static GtkWidget *present_scrolled_buttons(GType box_type)
{
    GtkWidget *column = gtk_box_new(GTK_ORIENTATION_VERTICAL, 2);
    for (int n = 0; n < 40; n++) {
        g_autofree char *label = g_strdup_printf("Button %d", n);
        gtk_box_append(GTK_BOX(column), gtk_button_new_with_label(label));
    }
    GtkScrolledWindow *scrolled =
        g_object_new(GTK_TYPE_SCROLLED_WINDOW, "child", column, "hexpand", TRUE, "margin-start", 7,
                     "margin-top", 11, "vscrollbar-policy", GTK_POLICY_EXTERNAL, NULL);
    GtkWidget *box = g_object_new(box_type, "can-target", FALSE, "can-focus", FALSE, NULL);
    gtk_box_append(GTK_BOX(box), GTK_WIDGET(scrolled));
    present(box);
    gtk_adjustment_set_value(gtk_scrolled_window_get_vadjustment(scrolled), 200);
    return box;
}

static guint8 *pixels_of(GtkWidget *widget)
{
    g_autoptr(GdkTexture) texture = ur_test_capture(widget);
    g_assert_cmpint(gdk_texture_get_width(texture), ==, WIDTH);
    g_assert_cmpint(gdk_texture_get_height(texture), ==, HEIGHT);
    guint8 *pixels = g_malloc(4 * WIDTH * HEIGHT);
    gdk_texture_download(texture, pixels, 4 * WIDTH);
    return pixels;
}

static int largest_difference(const guint8 *pixels, GtkWidget *widget)
{
    g_autofree guint8 *others = pixels_of(widget);
    int largest = 0;
    for (int n = 0; n < 4 * WIDTH * HEIGHT; n++)
        largest = MAX(largest, abs(pixels[n] - others[n]));
    return largest;
}

static void test_cached_box_looks_the_same(void)
{
    const int rounding = 3;
    g_autofree guint8 *plain = pixels_of(present_scrolled_buttons(GTK_TYPE_BOX));
    GtkWidget *cached = present_scrolled_buttons(UR_TYPE_CACHED_BOX);
    g_assert_cmpint(largest_difference(plain, cached), <=, rounding);

    gtk_label_set_text(GTK_LABEL(ur_test_find(cached, "Button 8")), "Changed");
    g_assert_cmpint(largest_difference(plain, cached), >, 100);
    ur_test_close_all();
}

static gint64 frames[3];
static size_t served;

static void note_frame(GtkWidget *widget)
{
    g_assert_cmpuint(served, <, G_N_ELEMENTS(frames));
    g_assert_cmpuint(GPOINTER_TO_SIZE(g_object_get_data(G_OBJECT(widget), "place")), ==, served);
    frames[served++] = gdk_frame_clock_get_frame_counter(gtk_widget_get_frame_clock(widget));
}

static gint64 frames_taken(GtkWidget *box, double effort)
{
    served = 0;
    for (GtkWidget *child = gtk_widget_get_first_child(box); child;
         child = gtk_widget_get_next_sibling(child))
        ur_frame_budget_queue(child, effort, note_frame);
    ur_wait_until(served == G_N_ELEMENTS(frames));
    return 1 + frames[served - 1] - frames[0];
}

static void test_only_large_changes_are_spread(void)
{
    GtkWidget *box = g_object_new(GTK_TYPE_BOX, "homogeneous", TRUE, NULL);
    for (size_t place = 0; place < G_N_ELEMENTS(frames); place++) {
        GtkWidget *label = gtk_label_new("Pane");
        g_object_set_data(G_OBJECT(label), "place", GSIZE_TO_POINTER(place));
        gtk_box_append(GTK_BOX(box), label);
    }
    present(box);
    g_assert_cmpint(frames_taken(box, 1), ==, 1);
    g_assert_cmpint(frames_taken(box, 100), ==, G_N_ELEMENTS(frames));
    ur_test_close_all();
}

int main(int argc, char **argv)
{
    g_setenv("GSK_RENDERER", "cairo", TRUE);
    ur_app_test_init(&argc, &argv);
    g_test_add_func("/drawing/cached-box-looks-the-same", test_cached_box_looks_the_same);
    g_test_add_func("/drawing/only-large-changes-are-spread", test_only_large_changes_are_spread);
    return g_test_run();
}
