#include "plot/canvas.h"

#include <math.h>

UrCanvas ur_canvas(cairo_t *cr, const UrStyle *style)
{
    cairo_surface_t *surface = cairo_get_group_target(cr);
    const cairo_surface_type_t type = cairo_surface_get_type(surface);
    double x_scale, y_scale;
    cairo_surface_get_device_scale(surface, &x_scale, &y_scale);
    cairo_user_to_device_distance(cr, &x_scale, &y_scale);
    const bool vector = type == CAIRO_SURFACE_TYPE_PDF || type == CAIRO_SURFACE_TYPE_SVG;
    const double em = ur_style_font_size(style);
    return (UrCanvas){
        .cr = cr,
        .style = style,
        .em = em,
        .line = 1.25 * em,
        .unit = em / 11,
        .scale = vector ? 0 : fabs(x_scale),
    };
}

double ur_canvas_snap(const UrCanvas *canvas, double position)
{
    return canvas->scale > 0 ? round(position * canvas->scale) / canvas->scale : position;
}

UrRect ur_canvas_snap_rect(const UrCanvas *canvas, UrRect rect)
{
    const double x = ur_canvas_snap(canvas, rect.x), y = ur_canvas_snap(canvas, rect.y);
    return (UrRect){x, y, ur_canvas_snap(canvas, rect.x + rect.width) - x,
                    ur_canvas_snap(canvas, rect.y + rect.height) - y};
}

bool ur_rect_is_free(const GArray *taken, UrRect rect)
{
    for (guint n = 0; n < taken->len; n++) {
        const UrRect other = g_array_index(taken, UrRect, n);
        if (rect.x < other.x + other.width && other.x < rect.x + rect.width &&
            rect.y < other.y + other.height && other.y < rect.y + rect.height)
            return false;
    }
    return true;
}

void ur_canvas_ink(const UrCanvas *canvas, UrInk ink)
{
    ur_style_set_source(canvas->style, canvas->cr, ink, 1);
}

UrSize ur_canvas_text(const UrCanvas *canvas, UrInk ink, const char *text, double x, double y,
                      UrTextFormat format)
{
    ur_canvas_ink(canvas, ink);
    return ur_text_draw(canvas->style, canvas->cr, text, x, y, format);
}

static double hairline_width(const UrCanvas *canvas)
{
    const double width = 0.65 * canvas->unit;
    return canvas->scale > 0 ? fmax(ur_canvas_snap(canvas, width), 1 / canvas->scale) : width;
}

void ur_canvas_hairline(const UrCanvas *canvas, double x, double y, double width, double height)
{
    const double thickness = hairline_width(canvas);
    cairo_rectangle(canvas->cr, ur_canvas_snap(canvas, width == 0 ? x - thickness / 2 : x),
                    ur_canvas_snap(canvas, height == 0 ? y - thickness / 2 : y),
                    width == 0 ? thickness : ur_canvas_snap(canvas, width),
                    height == 0 ? thickness : ur_canvas_snap(canvas, height));
}

void ur_canvas_outline(const UrCanvas *canvas, UrRect rect)
{
    const double thickness = hairline_width(canvas);
    ur_canvas_ink(canvas, UR_INK_FRAME);
    cairo_set_dash(canvas->cr, NULL, 0, 0);
    cairo_set_line_width(canvas->cr, thickness);
    cairo_set_line_join(canvas->cr, CAIRO_LINE_JOIN_MITER);
    cairo_rectangle(canvas->cr, rect.x - thickness / 2, rect.y - thickness / 2,
                    rect.width + thickness, rect.height + thickness);
    cairo_stroke(canvas->cr);
}

void ur_canvas_pen(const UrCanvas *canvas, UrPen pen)
{
    static const struct {
        int count;
        double lengths[4];
    } patterns[UR_DASH_NO_LINE + 1] = {
        [UR_DASH_LONG] = {2, {6, 3}},
        [UR_DASH_DOTS] = {2, {2, 2}},
        [UR_DASH_MIXED] = {4, {7, 2, 2, 2}},
    };
    double lengths[4];
    for (int n = 0; n < 4; n++)
        lengths[n] = patterns[pen.dash].lengths[n] * canvas->unit;
    cairo_set_dash(canvas->cr, lengths, patterns[pen.dash].count, 0);
    cairo_set_line_width(canvas->cr, (pen.faint ? 1.1 : pen.broad ? 2.8 : 1.5) * canvas->unit);
    cairo_set_line_join(canvas->cr, CAIRO_LINE_JOIN_BEVEL);
    cairo_set_line_cap(canvas->cr, CAIRO_LINE_CAP_BUTT);
    ur_style_set_source(canvas->style, canvas->cr, pen.ink, pen.faint ? 0.5 : 1);
}

/* Every shape is a polygon whose corners alternate between two radii. */
static void add_shape(cairo_t *cr, UrSymbol symbol, double x, double y, double size, double inset)
{
    static const struct {
        int corners;
        double turn, outer, inner;
    } shapes[] = {
        [UR_SYMBOL_CIRCLE] = {16, 0, 2.7, 2.7}, [UR_SYMBOL_SQUARE] = {4, 0.5, 3.4, 3.4},
        [UR_SYMBOL_DIAMOND] = {4, 0, 3.8, 3.8}, [UR_SYMBOL_TRIANGLE] = {3, 0, 4.2, 4.2},
        [UR_SYMBOL_STAR] = {10, 0, 6.5, 2.8},
    };
    const int corners = shapes[symbol].corners;
    const double shrink = 1 - inset / (shapes[symbol].inner * cos(G_PI / corners));
    for (int n = 0; n < corners; n++) {
        const double angle = 2 * G_PI * (n + shapes[symbol].turn) / corners;
        const double radius = size * shrink * (n % 2 ? shapes[symbol].inner : shapes[symbol].outer);
        cairo_line_to(cr, x + radius * sin(angle), y - radius * cos(angle));
    }
    cairo_close_path(cr);
}

void ur_canvas_symbol(const UrCanvas *canvas, UrPen pen, double x, double y)
{
    if (pen.symbol == UR_SYMBOL_NONE)
        return;
    ur_style_set_source(canvas->style, canvas->cr, pen.ink, pen.faint ? 0.5 : 1);
    add_shape(canvas->cr, pen.symbol, x, y, canvas->unit * (pen.hollow ? 1.15 : 1), 0);
    cairo_fill(canvas->cr);
    if (pen.hollow) {
        ur_canvas_ink(canvas, UR_INK_BACKGROUND);
        add_shape(canvas->cr, pen.symbol, x, y, canvas->unit * 1.15, 1);
        cairo_fill(canvas->cr);
    }
}

void ur_canvas_swatch(const UrCanvas *canvas, UrPen pen, double x, double y, double width)
{
    if (pen.dash != UR_DASH_NO_LINE) {
        ur_canvas_pen(canvas, pen);
        cairo_move_to(canvas->cr, x, y);
        cairo_rel_line_to(canvas->cr, width, 0);
        cairo_stroke(canvas->cr);
    }
    ur_canvas_symbol(canvas, pen, x + width / 2, y);
}

void ur_canvas_shade(const UrCanvas *canvas, UrPen pen, UrRect rect)
{
    rect = ur_canvas_snap_rect(canvas, rect);
    ur_style_set_source(canvas->style, canvas->cr, pen.ink, pen.faint ? 0.13 : 0.28);
    cairo_rectangle(canvas->cr, rect.x, rect.y, rect.width, rect.height);
    cairo_fill(canvas->cr);
}
