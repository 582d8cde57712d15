#include "plot/room-draw.h"

#include "plot/room-axes.h"
#include "plot/room-labels.h"

static const UrInk order_inks[UR_MAX_ECHO_ORDER + 1] = {UR_INK_TEXT, UR_INK_GREEN, UR_INK_PURPLE,
                                                        UR_INK_GREY};
/* That of a square or circle from ur_canvas_symbol, in its units. */
static const double SYMBOL_RADIUS = 2.7;

UrPen ur_room_point_pen(bool is_speaker)
{
    return is_speaker ? (UrPen){.ink = UR_INK_ORANGE, .symbol = UR_SYMBOL_SQUARE}
                      : (UrPen){.ink = UR_INK_BLUE, .symbol = UR_SYMBOL_CIRCLE};
}

UrPen ur_room_path_pen(int order)
{
    static const UrDash dashes[] = {UR_DASH_SOLID, UR_DASH_SOLID, UR_DASH_LONG, UR_DASH_DOTS};
    return (UrPen){.ink = order_inks[order], .dash = dashes[order], .faint = order > 1};
}

UrPen ur_room_image_pen(int order)
{
    static const UrSymbol symbols[] = {UR_SYMBOL_NONE, UR_SYMBOL_DIAMOND, UR_SYMBOL_TRIANGLE,
                                       UR_SYMBOL_CIRCLE};
    return (UrPen){.ink = order_inks[order], .symbol = symbols[order], .hollow = order > 1};
}

/* Among the image sources the room is too small for more. */
int ur_room_path_order(const UrRoomView *view)
{
    return view->show == UR_SHOW_IMAGES ? MIN(view->order, 1) : view->order;
}

static void draw_path(const UrRoomStage *stage, const UrRoomEcho *echo)
{
    static const double widths[] = {1.2, 0.9, 0.7, 0.6}, alphas[] = {0.9, 0.75, 0.6, 0.5};
    const UrPen pen = ur_room_path_pen(echo->order);
    ur_canvas_pen(stage->canvas, pen);
    for (int n = 0; n <= echo->order; n++)
        ur_room_stage_line(stage, echo->path[n], echo->path[n + 1]);
    /* An echo seems to come straight from its image. */
    if (stage->sketch->view.show == UR_SHOW_IMAGES && echo->order > 0)
        ur_room_stage_line(stage, echo->image, echo->path[echo->order]);
    ur_room_stage_stroke(stage, pen.ink, alphas[echo->order], widths[echo->order]);
}

static void draw_symbol(const UrRoomStage *stage, UrPen pen, UrVector position, double size)
{
    const UrPixel at = ur_room_project(stage->viewport, position);
    UrCanvas canvas = *stage->canvas;
    canvas.unit *= size;
    ur_canvas_symbol(&canvas, pen, at.x, at.y);
}

static void draw_echoes(const UrRoomStage *stage)
{
    const UrRoomSketch *sketch = stage->sketch;
    const UrRect bounds = ur_room_bounds(stage->viewport);
    cairo_t *cr = stage->canvas->cr;
    cairo_save(cr);
    cairo_rectangle(cr, floor(bounds.x), floor(bounds.y), ceil(bounds.width), ceil(bounds.height));
    cairo_clip(cr);
    for (int order = sketch->view.order; order >= 0; order--)
        for (size_t n = 0; n < sketch->echo_count; n++) {
            const UrRoomEcho *echo = &sketch->echoes[n];
            if (echo->order != order)
                continue;
            if (order <= ur_room_path_order(&sketch->view))
                draw_path(stage, echo);
            if (sketch->view.show == UR_SHOW_IMAGES)
                draw_symbol(stage, ur_room_image_pen(order), echo->image, 0.9);
            else if (order == 1) /* where it meets the wall */
                draw_symbol(stage, (UrPen){.ink = order_inks[1], .symbol = UR_SYMBOL_CIRCLE},
                            echo->path[1], 0.5);
        }
    cairo_restore(cr);
}

/* A line down to the floor tells height from depth. */
static void draw_stem(const UrRoomStage *stage, const UrRoomPoint *point)
{
    const UrPen pen = ur_room_point_pen(point->is_speaker);
    UrVector foot = point->position;
    foot.z = stage->sketch->centre.z - stage->sketch->size.z / 2;
    ur_canvas_pen(stage->canvas, (UrPen){.dash = UR_DASH_DOTS});
    ur_room_stage_line(stage, point->position, foot);
    ur_room_stage_stroke(stage, pen.ink, 0.7, 0.8);
    draw_symbol(stage, (UrPen){.ink = pen.ink, .symbol = pen.symbol, .faint = true}, foot, 0.7);
}

double ur_room_marker_radius(const UrCanvas *canvas, const UrRoomViewport *viewport)
{
    const UrRect area = viewport->area;
    return CLAMP(fmax(area.width, area.height) / 42, 3.2 * canvas->unit, 4.8 * canvas->unit);
}

void ur_room_draw_marker(const UrCanvas *canvas, const UrRoomViewport *viewport,
                         const UrRoomPoint *point)
{
    const UrPixel at = ur_room_project(viewport, point->position);
    const double radius = ur_room_marker_radius(canvas, viewport), line = 1.2 * canvas->unit;
    const UrPen pen = ur_room_point_pen(point->is_speaker);
    const UrPen blank = {.ink = UR_INK_BACKGROUND, .symbol = pen.symbol};
    /* A rim parts it from its neighbours, and only the chosen pair is filled. */
    const struct {
        UrPen pen;
        double radius;
    } layers[] = {{blank, radius + 0.7 * line}, {pen, radius}, {blank, radius - line}};
    for (int n = 0; n < (point->chosen ? 2 : 3); n++) {
        UrCanvas sized = *canvas;
        sized.unit = layers[n].radius / SYMBOL_RADIUS;
        ur_canvas_symbol(&sized, layers[n].pen, at.x, at.y);
    }
}

static int compare_points(const void *a, const void *b, void *viewport)
{
    return ur_room_compare_points(viewport, *(const UrRoomPoint *const *)a,
                                  *(const UrRoomPoint *const *)b);
}

static GPtrArray *points_in_sight(const UrRoomStage *stage)
{
    GPtrArray *points = g_ptr_array_new();
    const UrRoomView *view = &stage->sketch->view;
    for (size_t n = 0; n < stage->sketch->point_count; n++) {
        UrRoomPoint *point = &stage->sketch->points[n];
        if (ur_room_shows_point(view, stage->viewport, point))
            g_ptr_array_add(points, point);
    }
    g_ptr_array_sort_with_data(points, compare_points, (void *)stage->viewport);
    return points;
}

static void keep_clear(const UrRoomStage *stage, UrVector position, double radius)
{
    const UrPixel at = ur_room_project(stage->viewport, position);
    const UrRect marker = {at.x - radius, at.y - radius, 2 * radius, 2 * radius};
    g_array_append_val(stage->taken, marker);
}

static void draw_points(const UrRoomStage *stage)
{
    g_autoptr(GPtrArray) points = points_in_sight(stage);
    const double radius = ur_room_marker_radius(stage->canvas, stage->viewport);
    for (guint n = 0; n < points->len; n++) {
        const UrRoomPoint *point = points->pdata[n];
        keep_clear(stage, point->position, radius);
        if (stage->viewport->show == UR_SHOW_3D)
            draw_stem(stage, point);
    }
    for (size_t n = 0; n < stage->sketch->echo_count; n++)
        if (stage->sketch->view.show == UR_SHOW_IMAGES)
            keep_clear(stage, stage->sketch->echoes[n].image, SYMBOL_RADIUS * stage->canvas->unit);
    ur_room_draw_labels(stage, radius);
    for (guint n = 0; n < points->len; n++)
        ur_room_draw_marker(stage->canvas, stage->viewport, points->pdata[n]);
}

void ur_room_draw(const UrRoomSketch *sketch, const UrStyle *style, cairo_t *cr, UrRect area)
{
    const UrCanvas canvas = ur_canvas(cr, style);
    const UrRoomLayout layout = ur_room_layout(sketch, area, canvas.em);
    for (size_t n = 0; n < layout.count; n++) {
        g_autoptr(GArray) taken = g_array_new(FALSE, FALSE, sizeof(UrRect));
        const UrRoomStage stage = {&canvas, sketch, &layout.viewports[n], taken};
        const UrRect cell = ur_room_stage_cell(&stage);
        cairo_save(cr);
        cairo_rectangle(cr, cell.x, cell.y, cell.width, cell.height);
        cairo_clip(cr);
        ur_room_draw_walls(&stage);
        draw_echoes(&stage);
        ur_room_draw_axes(&stage);
        draw_points(&stage);
        cairo_restore(cr);
    }
}
