/* Series, numbers, ticks and views: all of a plot but its pixels. */
#include <math.h>

#include "plot/ticks.h"
#include "plot/view.h"
#include "support/support.h"

static void test_extremes(void)
{
    enum { COUNT = 1000 };
    float *values = g_new(float, COUNT);
    for (int n = 0; n < COUNT; n++)
        values[n] = n % 97 == 0 ? NAN : (float)g_test_rand_double_range(-1, 1);
    UrSeries *series = ur_series_new_even(0, 1, values, COUNT);
    for (int trial = 0; trial < 2000; trial++) {
        const int first = g_test_rand_int_range(1, COUNT - 2);
        const int end = g_test_rand_int_range(first + 2, COUNT + 1);
        float min = NAN, max = NAN;
        for (int n = first; n < end; n++) {
            min = fminf(min, values[n]);
            max = fmaxf(max, values[n]);
        }
        series->show = UR_SHOW_PLAIN;
        const UrRange got = ur_series_extremes(series, first, end);
        g_assert_cmpfloat(got.min, ==, min);
        g_assert_cmpfloat(got.max, ==, max);
        series->show = UR_SHOW_PEAK_DB;
        g_assert_cmpfloat_with_epsilon(ur_series_extremes(series, first, end).max,
                                       20 * log10((double)fmaxf(-min, max)), 1e-9);
    }
    g_assert_true(isnan(ur_series_extremes(series, 97, 98).max));
    g_assert_true(isnan(ur_series_extremes(series, 5, 5).max));
    ur_series_free(series);
}

static void test_quantities(void)
{
    g_assert_cmpstr(ur_quantity(0.06, "s").text, ==, "60\u00a0ms");
    g_assert_cmpstr(ur_quantity(1.5, "s").text, ==, "1.5\u00a0s");
    g_assert_cmpstr(ur_quantity(12500, "Hz").text, ==, "12.5\u00a0kHz");
    g_assert_cmpstr(ur_quantity(0.08, "m").text, ==, "8\u00a0cm");
    g_assert_cmpstr(ur_quantity(30, "°").text, ==, "30°");
    g_assert_cmpstr(ur_quantity(1e-6, NULL).text, ==, "10⁻⁶");
    g_assert_cmpstr(ur_quantity(-2.5e12, NULL).text, ==, "−2.5×10¹²");
    g_assert_cmpstr(ur_quantity_fixed(-0.04, 1).text, ==, "0.0");
    g_assert_cmpstr(ur_quantity_fixed(NAN, 1).text, ==, "–");
}

static char *tick_labels(UrAxis axis, double min, double max, double length)
{
    UrTicks ticks;
    ur_ticks_choose(&ticks, &axis, (UrRange){min, max}, length, false, &(UrStyle){0});
    GString *text = g_string_new(ticks.unit.name);
    for (int t = 0; t < ticks.count; t++) {
        if (ticks.ticks[t].label.text[0])
            g_string_append_printf(text, " %s", ticks.ticks[t].label.text);
    }
    return g_string_free(text, FALSE);
}

static void test_ticks(void)
{
    const UrAxis time = {.unit = "s"}, frequency = {.unit = "Hz", .logarithmic = true};
    const struct {
        UrAxis axis;
        double min, max, length;
        const char *expected;
    } cases[] = {
        {time, 0, 0.02, 280, "ms 0 5 10 15 20"},
        {time, -0.5, 1.486, 280, "s −0.5 0 0.5 1.0"},
        {time, 1.2001, 1.2004, 280, "s 1.2001 1.2002 1.2003 1.2004"},
        {frequency, 20, 20000, 200, "Hz 100 1k 10k"},
        {frequency, 20, 20000, 600, "Hz 20 50 100 200 500 1k 2k 5k 10k 20k"},
        {frequency, 990, 1030, 280, "Hz 990 1000 1010 1020 1030"},
        {{.logarithmic = true}, 1e-5, 1e3, 200, " 10⁻⁴ 10⁻² 10⁰ 10²"},
    };
    for (size_t c = 0; c < G_N_ELEMENTS(cases); c++) {
        g_autofree char *got =
            tick_labels(cases[c].axis, cases[c].min, cases[c].max, cases[c].length);
        g_assert_cmpstr(got, ==, cases[c].expected);
    }
}

/* Two plots of one second, whose time counts from `offset`; a spike of 1, then ripples of 0.01. */
static UrFigure *new_figure(double offset)
{
    UrFigure *figure = ur_figure_new("Test");
    for (int p = 0; p < 2; p++) {
        float *values = g_new(float, 1001);
        for (int n = 0; n <= 1000; n++)
            values[n] = n == 0 ? 1 : n % 2 ? 0.01f : -0.01f;
        const UrAxis x = {"Time", .unit = "s", .link = UR_LINK_TIME, .link_offset = offset};
        UrPlot *plot = ur_figure_add_plot(figure, NULL, x, (UrAxis){"y", .follows = true});
        ur_plot_add(plot, ur_series_new_even(0, 0.001, values, 1001), "a", (UrPen){0});
    }
    ur_figure_fit(figure);
    return figure;
}

static UrLayout layout_of(const UrFigure *figure, const UrView *view)
{
    return (UrLayout){
        1, {{{50, 10, 200, 100}, ur_view_x(view, figure, 0), ur_view_y(view, figure, 0)}}};
}

static void assert_range(UrRange range, double min, double max)
{
    g_assert_cmpfloat_with_epsilon(range.min, min, 1e-9);
    g_assert_cmpfloat_with_epsilon(range.max, max, 1e-9);
}

static void test_zoom_and_pan(void)
{
    g_autoptr(UrFigure) figure = new_figure(0);
    UrView view = {0};
    UrLayout layout = layout_of(figure, &view);
    g_assert_cmpfloat(layout.frames[0].y.max, >=, 1);

    /* The value under the pointer, 0.25, stays under it; the plot below comes along. */
    ur_view_zoom(&view, figure, &layout, 0, 100, 60, 5, 1);
    assert_range(ur_view_x(&view, figure, 0), 0.2, 0.4);
    assert_range(ur_view_x(&view, figure, 1), 0.2, 0.4);
    g_assert_cmpfloat(ur_view_y(&view, figure, 0).max, <, 0.02);

    layout = layout_of(figure, &view);
    ur_view_pan(&view, figure, &layout, 0, -100, 3);
    assert_range(ur_view_x(&view, figure, 0), 0.3, 0.5);
    g_assert_false(ur_range_is_set(view.y[0]));
    ur_view_pan(&view, figure, &layout, 0, 1e4, 0);
    assert_range(ur_view_x(&view, figure, 0), 0, 0.2);

    ur_view_zoom(&view, figure, &layout, 0, 150, 60, 1e9, 1);
    g_assert_cmpfloat(view.x[0].max - view.x[0].min, >, 0.003);
    ur_view_zoom(&view, figure, &layout, 0, 150, 60, 1e-9, 1);
    assert_range(ur_view_x(&view, figure, 0), 0, 1);

    ur_view_set_x(&view, figure, 1, (UrRange){0});
    g_assert_true(ur_view_is_home(&view));
}

static void test_links(void)
{
    g_autoptr(UrFigure) from_emission = new_figure(0);
    g_autoptr(UrFigure) from_arrival = new_figure(0.01);
    UrView leader = {0}, follower = {0};
    ur_view_set_x(&leader, from_emission, 0, (UrRange){0.1, 0.2});
    ur_view_set_link(&follower, from_arrival, UR_LINK_TIME,
                     ur_view_get_link(&leader, from_emission, UR_LINK_TIME));
    assert_range(ur_view_x(&follower, from_arrival, 1), 0.09, 0.19);
    g_assert_false(ur_range_is_set(ur_view_get_link(&leader, from_emission, UR_LINK_FREQUENCY)));
    ur_view_set_link(&follower, from_arrival, UR_LINK_TIME, (UrRange){0});
    g_assert_true(ur_view_is_home(&follower));
}

static void test_logarithmic_frame(void)
{
    const UrFrame frame = {{10, 20, 300, 100}, {10, 10000}, {-60, 0}, .x_logarithmic = true};
    g_assert_cmpfloat_with_epsilon(ur_frame_x_to_pixel(&frame, 100), 110, 1e-9);
    g_assert_cmpfloat_with_epsilon(ur_frame_x_from_pixel(&frame, 210), 1000, 1e-9);
    g_assert_cmpfloat_with_epsilon(ur_frame_y_to_pixel(&frame, -15), 45, 1e-9);
    g_assert_cmpfloat_with_epsilon(ur_frame_y_from_pixel(&frame, 120), -60, 1e-9);
}

int main(int argc, char **argv)
{
    ur_test_init(&argc, &argv);
    g_test_add_func("/plot/extremes", test_extremes);
    g_test_add_func("/plot/quantities", test_quantities);
    g_test_add_func("/plot/ticks", test_ticks);
    g_test_add_func("/plot/zoom-and-pan", test_zoom_and_pan);
    g_test_add_func("/plot/links", test_links);
    g_test_add_func("/plot/logarithmic-frame", test_logarithmic_frame);
    return g_test_run();
}
