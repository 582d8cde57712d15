#include "plot/room-draw.h"

#include "plot/room-aim.h"
#include "plot/room-axes.h"
#include "plot/room-labels.h"

static const UrInk order_inks[UR_MAX_ECHO_ORDER + 1] = {UR_INK_TEXT, UR_INK_GREEN, UR_INK_PURPLE,
                                                        UR_INK_GREY};
/* The radius of a square or circle from ur_canvas_symbol, in canvas units. */
static const double SYMBOL_RADIUS = 2.7;

UrPen ur_room_point_pen(UrRoomPointKind kind)
{
    static const UrPen pens[] = {
        [UR_ROOM_SPEAKER] = {.ink = UR_INK_ORANGE, .symbol = UR_SYMBOL_SQUARE},
        [UR_ROOM_MICROPHONE] = {.ink = UR_INK_BLUE, .symbol = UR_SYMBOL_CIRCLE},
        [UR_ROOM_LISTENER] = {.ink = UR_INK_PURPLE, .symbol = UR_SYMBOL_STAR},
    };
    return pens[kind];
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

/* In the view of the image sources, the room is drawn too small to show higher orders. */
int ur_room_path_order(const UrRoomView *view)
{
    return view->show == UR_SHOW_IMAGES ? MIN(view->order, 1) : view->order;
}

static void draw_path(const UrRoomContext *context, const UrRoomEcho *echo)
{
    static const double widths[] = {1.2, 0.9, 0.7, 0.6}, alphas[] = {0.9, 0.75, 0.6, 0.5};
    const UrPen pen = ur_room_path_pen(echo->order);
    ur_canvas_pen(context->canvas, pen);
    for (int n = 0; n <= echo->order; n++)
        ur_room_context_line(context, echo->path[n], echo->path[n + 1]);
    /* An echo seems to come straight from its image. */
    if (context->sketch->view.show == UR_SHOW_IMAGES && echo->order > 0)
        ur_room_context_line(context, echo->image, echo->path[echo->order]);
    ur_room_context_stroke(context, pen.ink, alphas[echo->order], widths[echo->order]);
}

static void draw_symbol(const UrRoomContext *context, UrPen pen, UrVector position, double size)
{
    const UrPixel at = ur_room_project(context->viewport, position);
    UrCanvas canvas = *context->canvas;
    canvas.unit *= size;
    ur_canvas_symbol(&canvas, pen, at.x, at.y);
}

static void draw_echoes(const UrRoomContext *context)
{
    const UrRoomSketch *sketch = context->sketch;
    const UrRect bounds = ur_room_bounds(context->viewport);
    cairo_t *cr = context->canvas->cr;
    cairo_save(cr);
    cairo_rectangle(cr, floor(bounds.x), floor(bounds.y), ceil(bounds.width), ceil(bounds.height));
    cairo_clip(cr);
    for (int order = sketch->view.order; order >= 0; order--)
        for (size_t n = 0; n < sketch->echo_count; n++) {
            const UrRoomEcho *echo = &sketch->echoes[n];
            if (echo->order != order)
                continue;
            if (order <= ur_room_path_order(&sketch->view))
                draw_path(context, echo);
            if (sketch->view.show == UR_SHOW_IMAGES)
                draw_symbol(context, ur_room_image_pen(order), echo->image, 0.9);
            else if (order == 1) /* where it meets the wall */
                draw_symbol(context, (UrPen){.ink = order_inks[1], .symbol = UR_SYMBOL_CIRCLE},
                            echo->path[1], 0.5);
        }
    cairo_restore(cr);
}

/* A line down to the floor separates height from depth in the 3-D view. */
static void draw_stem(const UrRoomContext *context, const UrRoomPoint *point)
{
    const UrPen pen = ur_room_point_pen(point->kind);
    UrVector foot = point->position;
    foot.z = context->sketch->centre.z - context->sketch->size.z / 2;
    ur_canvas_pen(context->canvas, (UrPen){.dash = UR_DASH_DOTS});
    ur_room_context_line(context, point->position, foot);
    ur_room_context_stroke(context, pen.ink, 0.7, 0.8);
    draw_symbol(context, (UrPen){.ink = pen.ink, .symbol = pen.symbol, .faint = true}, foot, 0.7);
}

/* A parallel projection shows a ball as a circle from every side. */
static void draw_ball(const UrRoomContext *context, const UrRoomPoint *point)
{
    const UrCanvas *canvas = context->canvas;
    const UrPixel at = ur_room_project(context->viewport, point->position);
    const UrRect bounds = ur_room_bounds(context->viewport);
    const UrInk ink = ur_room_point_pen(point->kind).ink;
    cairo_save(canvas->cr);
    cairo_rectangle(canvas->cr, bounds.x, bounds.y, bounds.width, bounds.height);
    cairo_clip(canvas->cr);
    cairo_arc(canvas->cr, at.x, at.y, point->radius * context->viewport->scale, 0, 2 * G_PI);
    ur_style_set_source(canvas->style, canvas->cr, ink, 0.18);
    cairo_fill_preserve(canvas->cr);
    ur_canvas_pen(canvas, (UrPen){.ink = ink});
    ur_room_context_stroke(context, ink, 0.9, 0.8);
    cairo_restore(canvas->cr);
}

double ur_room_marker_radius(const UrCanvas *canvas, const UrRoomViewport *viewport)
{
    const UrRect area = viewport->area;
    return CLAMP(fmax(area.width, area.height) / 42, 3.2 * canvas->unit, 4.8 * canvas->unit);
}

static void draw_arrow(const UrCanvas *canvas, const UrRoomViewport *viewport,
                       const UrRoomPoint *point)
{
    const UrPixel at = ur_room_project(viewport, point->position);
    const UrPixel tip = ur_room_project(viewport, ur_room_aim_tip(viewport, point));
    const double length = hypot(tip.x - at.x, tip.y - at.y), head = 6.5 * canvas->unit;
    if (length < head)
        return;
    cairo_t *cr = canvas->cr;
    cairo_save(cr);
    ur_canvas_pen(canvas, (UrPen){.ink = ur_room_point_pen(point->kind).ink});
    cairo_translate(cr, at.x, at.y);
    cairo_rotate(cr, atan2(tip.y - at.y, tip.x - at.x));
    cairo_move_to(cr, 0, 0);
    cairo_line_to(cr, length - head, 0);
    cairo_stroke(cr);
    cairo_move_to(cr, length, 0);
    cairo_line_to(cr, length - head, 0.45 * head);
    cairo_line_to(cr, length - head, -0.45 * head);
    cairo_fill(cr);
    cairo_restore(cr);
}

/* To scale, unless it would be too small to make out. */
static double head_radius(const UrCanvas *canvas, const UrRoomViewport *viewport)
{
    return fmax(UR_ROOM_HEAD_RADIUS_M * viewport->scale,
                1.35 * ur_room_marker_radius(canvas, viewport));
}

static void draw_disc(const UrCanvas *canvas, UrInk ink, UrPixel at, double radius)
{
    ur_canvas_ink(canvas, ink);
    cairo_arc(canvas->cr, at.x, at.y, radius, 0, 2 * G_PI);
    cairo_fill(canvas->cr);
}

static void draw_head(const UrCanvas *canvas, const UrRoomViewport *viewport,
                      const UrRoomPoint *point)
{
    const UrInk ink = ur_room_point_pen(point->kind).ink;
    const double radius = head_radius(canvas, viewport);
    const UrVector left = ur_aim_frame(ur_aim_towards((UrVector){0}, point->aim)).axes[1];
    const UrPixel at = ur_room_project(viewport, point->position);
    const double x = radius * ur_vector_dot(left, viewport->right);
    const double y = -radius * ur_vector_dot(left, viewport->up);
    const double near = ur_vector_dot(left, viewport->toward) > 0 ? 1 : -1;
    draw_disc(canvas, ink, (UrPixel){at.x - near * x, at.y - near * y}, 0.33 * radius);
    draw_disc(canvas, ink, at, radius);
    draw_disc(canvas, UR_INK_BACKGROUND, at, radius - (point->chosen ? 1.7 : 1) * canvas->unit);
    draw_disc(canvas, ink, (UrPixel){at.x + near * x, at.y + near * y}, 0.33 * radius);
}

void ur_room_draw_marker(const UrCanvas *canvas, const UrRoomViewport *viewport,
                         const UrRoomPoint *point)
{
    if (ur_room_has_aim(point))
        draw_arrow(canvas, viewport, point);
    if (point->is_ear) {
        draw_head(canvas, viewport, point);
        return;
    }
    const UrPixel at = ur_room_project(viewport, point->position);
    /* A star reaches farther than the other symbols, and would hide the microphones around it. */
    const double share = point->kind == UR_ROOM_LISTENER ? 0.65 : 1;
    const double radius = share * ur_room_marker_radius(canvas, viewport),
                 line = share * 1.2 * canvas->unit;
    const UrPen pen = ur_room_point_pen(point->kind);
    const UrPen blank = {.ink = UR_INK_BACKGROUND, .symbol = pen.symbol};
    /* An outline separates it from its neighbours, and only the chosen pair is filled. */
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

static GPtrArray *points_in_sight(const UrRoomContext *context)
{
    GPtrArray *points = g_ptr_array_new();
    const UrRoomView *view = &context->sketch->view;
    for (size_t n = 0; n < context->sketch->point_count; n++) {
        UrRoomPoint *point = &context->sketch->points[n];
        if (point->label && ur_room_shows_point(view, context->viewport, point))
            g_ptr_array_add(points, point);
    }
    g_ptr_array_sort_with_data(points, compare_points, (void *)context->viewport);
    return points;
}

static void keep_clear(const UrRoomContext *context, UrVector position, double radius)
{
    const UrPixel at = ur_room_project(context->viewport, position);
    const UrRect marker = {at.x - radius, at.y - radius, 2 * radius, 2 * radius};
    g_array_append_val(context->taken, marker);
}

static void keep_arrow_clear(const UrRoomContext *context, const UrRoomPoint *point, double radius)
{
    const UrVector tip = ur_room_aim_tip(context->viewport, point);
    for (int third = 1; third <= 3; third++) {
        UrVector along = point->position;
        for (int axis = 0; axis < 3; axis++)
            along.axis[axis] += (tip.axis[axis] - along.axis[axis]) * third / 3;
        keep_clear(context, along, radius);
    }
}

static void draw_points(const UrRoomContext *context)
{
    g_autoptr(GPtrArray) points = points_in_sight(context);
    const double radius = ur_room_marker_radius(context->canvas, context->viewport);
    for (guint n = 0; n < points->len; n++) {
        const UrRoomPoint *point = points->pdata[n];
        keep_clear(context, point->position,
                   point->is_ear ? head_radius(context->canvas, context->viewport) : radius);
        if (ur_room_has_aim(point))
            keep_arrow_clear(context, point, radius / 2);
        if (context->viewport->show == UR_SHOW_3D)
            draw_stem(context, point);
        if (point->radius > 0)
            draw_ball(context, point);
    }
    for (size_t n = 0; n < context->sketch->echo_count; n++)
        if (context->sketch->view.show == UR_SHOW_IMAGES)
            keep_clear(context, context->sketch->echoes[n].image,
                       SYMBOL_RADIUS * context->canvas->unit);
    ur_room_draw_labels(context, radius);
    for (guint n = 0; n < points->len; n++)
        ur_room_draw_marker(context->canvas, context->viewport, points->pdata[n]);
}

void ur_room_draw(const UrRoomSketch *sketch, const UrStyle *style, cairo_t *cr, UrRect area)
{
    const UrCanvas canvas = ur_canvas(cr, style);
    const UrRoomLayout layout = ur_room_layout(sketch, area, canvas.em);
    for (size_t n = 0; n < layout.count; n++) {
        g_autoptr(GArray) taken = g_array_new(FALSE, FALSE, sizeof(UrRect));
        const UrRoomContext context = {&canvas, sketch, &layout.viewports[n], taken};
        const UrRect cell = ur_room_context_cell(&context);
        cairo_save(cr);
        cairo_rectangle(cr, cell.x, cell.y, cell.width, cell.height);
        cairo_clip(cr);
        ur_room_draw_walls(&context);
        draw_echoes(&context);
        ur_room_draw_axes(&context);
        draw_points(&context);
        cairo_restore(cr);
    }
}
