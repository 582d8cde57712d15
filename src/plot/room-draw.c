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
    return (UrPen){.ink = order_inks[order], .dash = dashes[order], .faint = order > 0};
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

/* Away from the neighbours, so that a cluster's labels fan out; above and to the right if alone. */
static double free_bearing(const UrRoomStage *stage, const GPtrArray *points, UrPixel at)
{
    double x = 0.02, y = -0.02;
    for (guint n = 0; n < points->len; n++) {
        const UrRoomPoint *other = points->pdata[n];
        const UrPixel there = ur_room_project(stage->viewport, other->position);
        const double dx = (at.x - there.x) / stage->canvas->em;
        const double dy = (at.y - there.y) / stage->canvas->em;
        x += dx / (1 + dx * dx + dy * dy);
        y += dy / (1 + dx * dx + dy * dy);
    }
    return atan2(y, x);
}

static void draw_label(const UrRoomStage *stage, const GPtrArray *points, const UrRoomPoint *point)
{
    const UrCanvas *canvas = stage->canvas;
    const UrRect bounds = ur_room_bounds(stage->viewport);
    const bool named = point->name && fmin(bounds.width, bounds.height) > 16 * canvas->em;
    g_autofree char *text = g_strjoin(" ", point->label, named ? point->name : NULL, NULL);
    const UrTextFormat format = {.scale = 0.9,
                                 .max_width = 10 * canvas->em,
                                 .bold = point->chosen,
                                 .align_x = 0.5,
                                 .align_y = 0.5};
    const UrSize size = ur_text_measure(canvas->style, text, format);
    const UrPixel at = ur_room_project(stage->viewport, point->position);
    const double gap = ur_room_marker_radius(canvas, stage->viewport) + 0.5 * canvas->unit;
    UrRect place;
    if (!ur_room_place_label(stage->taken, bounds, at,
                             (UrSize){size.width + 3 * canvas->unit, canvas->em}, gap,
                             free_bearing(stage, points, at), &place))
        return;

    const UrPixel end = {CLAMP(at.x, place.x, place.x + place.width),
                         CLAMP(at.y, place.y, place.y + place.height)};
    if (fmax(fabs(end.x - at.x), fabs(end.y - at.y)) > gap + canvas->unit) {
        cairo_move_to(canvas->cr, at.x, at.y);
        cairo_line_to(canvas->cr, end.x, end.y);
        ur_room_stage_stroke(stage, UR_INK_DIM_TEXT, 0.8, 0.6);
    }
    ur_style_set_source(canvas->style, canvas->cr, UR_INK_BACKGROUND, 0.6);
    cairo_rectangle(canvas->cr, place.x, place.y, place.width, place.height);
    cairo_fill(canvas->cr);
    ur_canvas_ink(canvas, UR_INK_TEXT);
    ur_text_draw(canvas->style, canvas->cr, text, place.x + place.width / 2,
                 place.y + place.height / 2, format);
}

static void draw_points(const UrRoomStage *stage)
{
    g_autoptr(GPtrArray) points = points_in_sight(stage);
    const double radius = ur_room_marker_radius(stage->canvas, stage->viewport);
    for (guint n = 0; n < points->len; n++) {
        const UrRoomPoint *point = points->pdata[n];
        const UrPixel at = ur_room_project(stage->viewport, point->position);
        const UrRect marker = {at.x - radius, at.y - radius, 2 * radius, 2 * radius};
        g_array_append_val(stage->taken, marker);
        if (stage->viewport->show == UR_SHOW_3D)
            draw_stem(stage, point);
    }
    /* The chosen pair has first pick of the places for labels. */
    for (guint n = points->len; n-- > 0;)
        draw_label(stage, points, points->pdata[n]);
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
        const UrRect cell = ur_canvas_snap_rect(&canvas, stage.viewport->cell);
        cairo_save(cr);
        cairo_rectangle(cr, cell.x, cell.y, cell.width, cell.height + 0.4 * canvas.em);
        cairo_clip(cr);
        ur_room_draw_walls(&stage);
        draw_echoes(&stage);
        ur_room_draw_axes(&stage);
        draw_points(&stage);
        cairo_restore(cr);
    }
}
