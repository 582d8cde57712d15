#include "plot/polar.h"

#include <math.h>

#include "plot/axes.h"

static void at_radius(const UrFrame *frame, double degrees, double radius, double *x, double *y)
{
    *x = frame->area.x + frame->area.width / 2 + radius * cos(degrees * G_PI / 180);
    *y = frame->area.y + frame->area.height / 2 - radius * sin(degrees * G_PI / 180);
}

static double radius_of(const UrFrame *frame, double value)
{
    return frame->area.width / 2 * CLAMP(ur_range_fraction(frame->y, false, value), 0, 1);
}

void ur_polar_to_pixels(const UrFrame *frame, double degrees, double value, double *x, double *y)
{
    at_radius(frame, degrees, radius_of(frame, value), x, y);
}

double ur_polar_angle(const UrFrame *frame, double x, double y)
{
    const double radians = atan2(frame->area.y + frame->area.height / 2 - y,
                                 x - frame->area.x - frame->area.width / 2);
    return fmod(radians * 180 / G_PI + 360, 360);
}

static void draw_web(const UrCanvas *canvas, const UrFrame *frame, const UrTicks *ticks)
{
    cairo_t *cr = canvas->cr;
    const double radius = frame->area.width / 2;
    double centre_x, centre_y, x, y;
    at_radius(frame, 0, 0, &centre_x, &centre_y);
    ur_canvas_pen(canvas, (UrPen){.ink = UR_INK_GRID});
    cairo_set_line_width(cr, 0.9 * canvas->unit);
    for (int t = 0; t < ticks->count; t++) {
        cairo_new_sub_path(cr);
        cairo_arc(cr, centre_x, centre_y, radius_of(frame, ticks->ticks[t].value), 0, 2 * G_PI);
    }
    for (int degrees = 0; degrees < 360; degrees += 30) {
        at_radius(frame, degrees, radius, &x, &y);
        cairo_move_to(cr, centre_x, centre_y);
        cairo_line_to(cr, x, y);
    }
    cairo_stroke(cr);
    ur_canvas_ink(canvas, UR_INK_FRAME);
    cairo_arc(cr, centre_x, centre_y, radius, 0, 2 * G_PI);
    cairo_stroke(cr);
}

static void draw_numbers(const UrCanvas *canvas, const UrFrame *frame, const UrTicks *ticks)
{
    const double radius = frame->area.width / 2;
    double x, y;
    for (int degrees = 0; degrees<360; degrees += radius> 4 * canvas->em ? 30 : 90) {
        at_radius(frame, degrees, radius + 0.4 * canvas->em, &x, &y);
        ur_canvas_text(canvas, UR_INK_DIM_TEXT, ur_quantity(degrees, "°").text, x, y,
                       (UrTextFormat){.align_x = (1 - cos(degrees * G_PI / 180)) / 2,
                                      .align_y = (1 + sin(degrees * G_PI / 180)) / 2});
    }
    for (int t = 1; t < ticks->count; t++) {
        ur_polar_to_pixels(frame, 90, ticks->ticks[t].value, &x, &y);
        ur_canvas_text(canvas, UR_INK_DIM_TEXT, ticks->ticks[t].label.text, x + 0.3 * canvas->em,
                       y + canvas->unit, (UrTextFormat){.scale = 0.85});
    }
}

static void draw_series(const UrCanvas *canvas, const UrFrame *frame, const UrSeries *series)
{
    if (series->count == 0)
        return;
    double x, y;
    ur_canvas_pen(canvas, series->pen);
    for (size_t n = 0; n < series->count; n++) {
        ur_polar_to_pixels(frame, ur_series_x(series, n), ur_series_y(series, n), &x, &y);
        if (!isnan(x))
            cairo_line_to(canvas->cr, x, y);
    }
    /* A pattern that covers only part of the circle stays open. */
    if (ur_series_x(series, series->count - 1) - ur_series_x(series, 0) >= 270)
        cairo_close_path(canvas->cr);
    cairo_stroke(canvas->cr);
    for (size_t n = 0; n < series->count; n++) {
        ur_polar_to_pixels(frame, ur_series_x(series, n), ur_series_y(series, n), &x, &y);
        if (!isnan(x))
            ur_canvas_symbol(canvas, series->pen, x, y);
    }
}

void ur_polar_draw(const UrCanvas *canvas, const UrFrame *frame, const UrPlot *plot)
{
    const UrRect area = frame->area;
    UrTicks ticks;
    ur_ticks_choose(&ticks, &plot->y, frame->y, area.height / 2, true, canvas->style);
    draw_web(canvas, frame, &ticks);
    draw_numbers(canvas, frame, &ticks);
    for (guint s = 0; s < plot->series->len; s++)
        draw_series(canvas, frame, plot->series->pdata[s]);
    ur_axis_draw_label(canvas, &plot->y, ticks.unit, area.x + area.width / 2,
                       area.y + area.height + 1.3 * canvas->line,
                       (UrTextFormat){.max_width = area.width + 6 * canvas->em, .align_x = 0.5});
}
