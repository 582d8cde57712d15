/* What figures look like, judged by their pixels. */
#include <math.h>
#include <pthread.h>

#include "plot/readout.h"
#include "plot/text.h"
#include "support/picture.h"
#include "support/support.h"

enum { WIDTH = 330, HEIGHT = 220, SAMPLES = 200000, SPIKE = 123457 };

static bool is_blue(const UrPicture *picture, int x, int y)
{
    const guint32 pixel = ur_picture_pixel(picture->surface, x, y);
    return (int)(pixel & 0xff) - (int)(pixel >> 16) > 60;
}

/* The top row that the first series touches near a column; -1 if it touches none. */
static int top_of_trace(const UrPicture *picture, double x)
{
    const UrRect area = picture->layout.frames[0].area;
    for (int y = (int)area.y; y < area.y + area.height; y++) {
        for (int column = (int)x - 1; column <= (int)x + 1; column++) {
            if (is_blue(picture, column, y))
                return y;
        }
    }
    return -1;
}

/* Noise within ±0.05, and one sample of 0.8. */
static UrFigure *new_spike(UrShow show)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    float *values = g_new(float, SAMPLES);
    for (int n = 0; n < SAMPLES; n++)
        values[n] = n == SPIKE ? 0.8f : (float)g_rand_double_range(random, -0.05, 0.05);
    UrFigure *figure = ur_figure_new("Spike");
    const UrAxis y = {"y", .home = show == UR_SHOW_PLAIN ? (UrRange){-1, 1} : (UrRange){-60, 10}};
    UrPlot *plot = ur_figure_add_plot(figure, NULL, (UrAxis){"x"}, y);
    ur_plot_add(plot, ur_series_new_even(0, 1, values, SAMPLES), "noise", (UrPen){0})->show = show;
    ur_figure_fit(figure);
    return figure;
}

static void test_peak_survives(void)
{
    const UrShow shows[] = {UR_SHOW_PLAIN, UR_SHOW_PEAK_DB};
    for (size_t s = 0; s < G_N_ELEMENTS(shows); s++) {
        g_autoptr(UrFigure) figure = new_spike(shows[s]);
        const double peak = s == 0 ? 0.8 : 20 * log10(0.8);
        for (int span = SAMPLES; span > 100; span /= 3) {
            UrView view = {0};
            ur_view_set_x(&view, figure, 0, (UrRange){SPIKE - 0.61 * span, SPIKE + 0.39 * span});
            g_auto(UrPicture) picture = ur_picture_draw(figure, &view, (UrStyle){0}, WIDTH, HEIGHT);
            const UrFrame *frame = &picture.layout.frames[0];
            const double x = ur_frame_x_to_pixel(frame, SPIKE);
            g_assert_cmpfloat_with_epsilon(top_of_trace(&picture, x),
                                           ur_frame_y_to_pixel(frame, peak), 2);
            g_assert_cmpint(top_of_trace(&picture, x - 12), >, top_of_trace(&picture, x) + 30);

            const UrReadout readout = ur_figure_read(figure, &picture.layout, x, 100);
            g_assert_cmpuint(readout.row_count, ==, 1);
            g_assert_cmpfloat_with_epsilon(readout.rows[0].y, ur_frame_y_to_pixel(frame, peak),
                                           0.01);
        }
    }
}

static int thickness(const UrPicture *picture, double x)
{
    const UrRect area = picture->layout.frames[0].area;
    int count = 0;
    for (int y = (int)area.y; y < area.y + area.height; y++)
        count += is_blue(picture, (int)x, y);
    return count;
}

static void test_samples_and_gaps(void)
{
    float *values = g_new0(float, 11);
    values[7] = NAN;
    g_autoptr(UrFigure) figure = ur_figure_new("Flat");
    UrPlot *plot = ur_figure_add_plot(figure, NULL, (UrAxis){"x"}, (UrAxis){"y"});
    ur_plot_add(plot, ur_series_new_even(0, 1, values, 11), "flat", (UrPen){0});
    ur_figure_fit(figure);
    g_auto(UrPicture) picture = ur_picture_draw(figure, NULL, (UrStyle){0}, WIDTH, HEIGHT);
    const UrFrame *frame = &picture.layout.frames[0];
    const int line = thickness(&picture, ur_frame_x_to_pixel(frame, 2.5));
    g_assert_cmpint(line, >, 0);
    g_assert_cmpint(thickness(&picture, ur_frame_x_to_pixel(frame, 3)), >, line + 1);
    g_assert_cmpint(thickness(&picture, ur_frame_x_to_pixel(frame, 7.3)), ==, 0);
}

static void test_readout(void)
{
    g_autoptr(UrFigure) figure = ur_figure_new("Points");
    UrPlot *plot = ur_figure_add_plot(figure, NULL, (UrAxis){"Time", .unit = "s"},
                                      (UrAxis){"Level", .unit = "dB", .home = {-100, 0}});
    ur_plot_add(plot, ur_series_new_points((double[]){0, 0.2, 0.5}, (double[]){0, -12.5, -40}, 3),
                "a", (UrPen){0});
    ur_plot_add(plot, ur_series_new_points((double[]){0.4, 0.5}, (double[]){-1, -2}, 2), "b",
                (UrPen){0});
    ur_figure_fit(figure);
    g_auto(UrPicture) picture = ur_picture_draw(figure, NULL, (UrStyle){0}, WIDTH, HEIGHT);
    const double x = ur_frame_x_to_pixel(&picture.layout.frames[0], 0.23);
    const UrReadout readout = ur_figure_read(figure, &picture.layout, x, 100);
    g_autofree char *text = ur_readout_to_text(&readout);
    g_assert_cmpstr(text, ==, "200\u00a0ms · a: −12.5\u00a0dB");
    g_assert_cmpint(ur_figure_read(figure, &picture.layout, 2, 100).plot, ==, -1);
}

static void test_map(void)
{
    float values[] = {0, 1, 2, 3, NAN, 5};
    g_autoptr(UrFigure) figure = ur_figure_new("Map");
    UrPlot *plot = ur_figure_add_plot(figure, NULL, (UrAxis){"x"}, (UrAxis){"y"});
    ur_plot_set_map(plot, (UrHeatMap){3, 2, {0, 2}, {0, 1}, {"z", .home = {0, 5}}, values});
    ur_figure_fit(figure);
    g_auto(UrPicture) picture = ur_picture_draw(figure, NULL, (UrStyle){0}, WIDTH, HEIGHT);
    const UrFrame *frame = &picture.layout.frames[0];
    g_assert_cmpfloat_with_epsilon(frame->area.width / frame->area.height, 1.5, 0.02);
    const struct {
        double x, y;
        guint32 colour;
    } cells[] = {{0, 0, 0x440154}, {2, 1, 0xfde725}, {1, 1, 0xffffff}};
    for (size_t c = 0; c < G_N_ELEMENTS(cells); c++) {
        g_assert_cmphex(ur_picture_pixel(picture.surface,
                                         (int)ur_frame_x_to_pixel(frame, cells[c].x),
                                         (int)ur_frame_y_to_pixel(frame, cells[c].y)),
                        ==, cells[c].colour);
    }
    const UrReadout readout = ur_figure_read(
        figure, &picture.layout, ur_frame_x_to_pixel(frame, 0.3), ur_frame_y_to_pixel(frame, 0.8));
    g_assert_cmpstr(readout.rows[0].value, ==, "3.00");
}

/* Many long labels on series that lie out of sight, so that any ink in a frame is a label's. */
static UrFigure *new_crowded(void)
{
    const char *words = "Nachhallzeitbestimmung der Lautsprecheranordnung";
    UrFigure *figure = ur_figure_new(words);
    figure->subtitle = g_strjoin(" ", words, words, words, NULL);
    figure->note = g_strdup(words);
    figure->arrangement = UR_ARRANGE_TO_FIT;
    for (int p = 0; p < UR_MAX_PLOTS; p++) {
        UrPlot *plot = ur_figure_add_plot(figure, words, (UrAxis){words, .unit = "s"},
                                          (UrAxis){words, .unit = "dB", .home = {-1000, 0}});
        for (int s = 0; s < 10; s++) {
            ur_plot_add(plot, ur_series_new_points((double[]){0, 1}, (double[]){500, 500}, 2),
                        ur_plot_print(plot, "%d %d %s", p, s, words),
                        (UrPen){.ink = s % UR_HUE_COUNT});
        }
    }
    ur_figure_fit(figure);
    return figure;
}

static void assert_pale(const UrPicture *picture, UrRect area)
{
    for (int y = (int)area.y; y < area.y + area.height; y++) {
        for (int x = (int)area.x; x < area.x + area.width; x++) {
            const guint32 pixel = ur_picture_pixel(picture->surface, x, y);
            g_assert_cmphex(MIN(pixel >> 16, pixel & 0xff), >=, 0xe0);
        }
    }
}

static void test_labels_keep_clear(void)
{
    g_autoptr(UrFigure) figure = new_crowded();
    const int sizes[][2] = {{WIDTH, HEIGHT}, {240, 600}, {900, 500}};
    for (size_t s = 0; s < G_N_ELEMENTS(sizes); s++) {
        const int width = sizes[s][0], height = sizes[s][1];
        g_auto(UrPicture) picture =
            ur_picture_draw(figure, NULL, (UrStyle){.titled = s > 0}, width, height);
        g_assert_cmpuint(picture.layout.count, ==, UR_MAX_PLOTS);
        for (size_t p = 0; p < UR_MAX_PLOTS; p++) {
            g_assert_cmpfloat(picture.layout.frames[p].area.height, >, 30);
            assert_pale(&picture, picture.layout.frames[p].area);
        }
        /* Nothing runs off the edge. */
        assert_pale(&picture, (UrRect){0, 0, 1, height});
        assert_pale(&picture, (UrRect){width - 1, 0, 1, height});
        assert_pale(&picture, (UrRect){0, 0, width, 1});
        assert_pale(&picture, (UrRect){0, height - 1, width, 1});
    }
}

static void test_text_is_not_markup(void)
{
    const UrStyle style = {0};
    const double plain = ur_text_measure(&style, "left", (UrTextFormat){0}).width;
    g_assert_cmpfloat(ur_text_measure(&style, "<i>left</i>", (UrTextFormat){0}).width, >,
                      2 * plain);
    g_assert_cmpfloat(ur_text_measure(&style, "left \xff & <", (UrTextFormat){0}).width, >, plain);
    g_assert_cmpfloat(
        ur_text_measure(&style, "left left left left", (UrTextFormat){.max_width = 40}).width, <=,
        40);
}

static void test_extreme_input(void)
{
    const double lists[][3] = {
        {NAN, NAN, NAN}, {0, 0, 0}, {-1e38, INFINITY, 1e38}, {1e-40, 0, 2e-40}};
    const int sizes[][2] = {{1, 1}, {30, 400}, {400, 25}, {WIDTH, HEIGHT}};
    for (size_t l = 0; l < 2 * G_N_ELEMENTS(lists); l++) {
        g_autoptr(UrFigure) figure = ur_figure_new(NULL);
        const UrAxis axis = {"x", .logarithmic = l % 2};
        UrPlot *plot = ur_figure_add_plot(figure, NULL, axis, axis);
        ur_plot_add(plot, ur_series_new_points((double[]){0, 1, 1}, lists[l / 2], 3), "a",
                    (UrPen){0});
        ur_figure_fit(figure);
        for (size_t s = 0; s < G_N_ELEMENTS(sizes); s++) {
            g_auto(UrPicture) picture =
                ur_picture_draw(figure, NULL, (UrStyle){0}, sizes[s][0], sizes[s][1]);
            const UrFrame *frame = &picture.layout.frames[0];
            g_assert_true(ur_range_is_set(frame->x) && ur_range_is_set(frame->y));
            g_assert_true(frame->area.width > 0 && frame->area.height > 0);
        }
    }
}

static void *draw_on_thread(void *figure)
{
    const UrPicture picture = ur_picture_draw(figure, NULL, (UrStyle){0}, WIDTH, HEIGHT);
    return g_memdup2(&picture, sizeof picture);
}

static void test_threads(void)
{
    g_autoptr(UrFigure) figure = new_spike(UR_SHOW_PLAIN);
    g_auto(UrPicture) expected = ur_picture_draw(figure, NULL, (UrStyle){0}, WIDTH, HEIGHT);
    pthread_t threads[3];
    for (size_t t = 0; t < G_N_ELEMENTS(threads); t++)
        g_assert_cmpint(pthread_create(&threads[t], NULL, draw_on_thread, figure), ==, 0);
    for (size_t t = 0; t < G_N_ELEMENTS(threads); t++) {
        g_autofree void *picture = NULL;
        pthread_join(threads[t], &picture);
        g_assert_true(ur_picture_equal(picture, &expected));
        ur_picture_clear(picture);
    }
}

int main(int argc, char **argv)
{
    ur_test_init(&argc, &argv);
    g_test_add_func("/drawing/peak-survives", test_peak_survives);
    g_test_add_func("/drawing/samples-and-gaps", test_samples_and_gaps);
    g_test_add_func("/drawing/readout", test_readout);
    g_test_add_func("/drawing/map", test_map);
    g_test_add_func("/drawing/labels-keep-clear", test_labels_keep_clear);
    g_test_add_func("/drawing/text-is-not-markup", test_text_is_not_markup);
    g_test_add_func("/drawing/extreme-input", test_extreme_input);
    g_test_add_func("/drawing/threads", test_threads);
    return g_test_run();
}
