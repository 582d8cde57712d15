#include "plot/room-axes.h"

#include <glib/gi18n.h>

#include "plot/room-labels.h"
#include "plot/ticks.h"

static const double NUMBER_SCALE = 0.9;

/* `sides` holds -1 or +1 along each axis. */
static UrVector corner(UrVector centre, UrVector size, UrVector sides)
{
    for (int axis = 0; axis < 3; axis++)
        centre.axis[axis] += sides.axis[axis] * size.axis[axis] / 2;
    return centre;
}

static UrVector with(UrVector vector, int axis, double value)
{
    vector.axis[axis] = value;
    return vector;
}

static UrVector near_sides(const UrRoomViewport *viewport)
{
    return (UrVector){{copysign(1, viewport->toward.x), copysign(1, viewport->toward.y), 1}};
}

/* What a flat view has in sight along an axis, or the whole box in the 3-D view. */
static void choose_ticks(UrTicks *ticks, const UrRoomContext *context, int axis)
{
    const UrRoomViewport *viewport = context->viewport;
    const double across = fabs(viewport->right.axis[axis]), up = fabs(viewport->up.axis[axis]);
    double middle = context->sketch->centre.axis[axis];
    double span = ur_room_sketch_extent(context->sketch).axis[axis];
    if (viewport->show != UR_SHOW_3D) {
        middle = viewport->focus.axis[axis];
        span = (up > across ? viewport->area.height : viewport->area.width) / viewport->scale;
    }
    const double length = span * viewport->scale * hypot(across, up);
    const double em = context->canvas->em;
    ticks->count = 0;
    /* An axis needs at least two numbers. If they do not fit, every other one is left out. */
    for (int stretch = 2; stretch <= 6 && ticks->count < 2 && length > 2 * em; stretch++)
        ur_ticks_choose(ticks, &(UrAxis){0}, (UrRange){middle - span / 2, middle + span / 2},
                        fmin(length * stretch / 2, 200 * em), up > across, context->canvas->style);
}

static void add_wall(const UrRoomContext *context, UrVector size, int axis, double side)
{
    static const double around[4][2] = {{-1, -1}, {1, -1}, {1, 1}, {-1, 1}};
    for (int n = 0; n < 4; n++) {
        UrVector sides = with((UrVector){0}, axis, side);
        sides.axis[(axis + 1) % 3] = around[n][0];
        sides.axis[(axis + 2) % 3] = around[n][1];
        const UrPixel at =
            ur_room_project(context->viewport, corner(context->sketch->centre, size, sides));
        cairo_line_to(context->canvas->cr, at.x, at.y);
    }
    cairo_close_path(context->canvas->cr);
}

static void add_grid_line(const UrRoomContext *context, UrVector far, int axis, double value)
{
    const UrVector centre = context->sketch->centre,
                   extent = ur_room_sketch_extent(context->sketch);
    const UrVector from = with(corner(centre, extent, far), axis, value);
    if (context->viewport->show != UR_SHOW_3D) {
        const UrPixel at = ur_room_project(context->viewport, from);
        const UrRect area = context->viewport->area;
        if (axis == ur_room_axis_across(context->viewport->show))
            ur_canvas_hairline(context->canvas, at.x, area.y, 0, area.height);
        else
            ur_canvas_hairline(context->canvas, area.x, at.y, area.width, 0);
        return;
    }
    for (int other = 0; other < 3; other++)
        if (other != axis)
            ur_room_context_line(context, from,
                                 with(from, other, 2 * centre.axis[other] - from.axis[other]));
}

/* Among image sources the grid shows the mirrored rooms; otherwise it follows the ticks. */
static void add_grid(const UrRoomContext *context, UrVector far, int axis)
{
    const UrRoomSketch *sketch = context->sketch;
    if (sketch->view.show == UR_SHOW_IMAGES) {
        for (int cell = -sketch->view.order; cell <= sketch->view.order + 1; cell++)
            add_grid_line(context, far, axis,
                          sketch->centre.axis[axis] + (cell - 0.5) * sketch->size.axis[axis]);
        return;
    }
    UrTicks ticks;
    choose_ticks(&ticks, context, axis);
    for (int t = 0; t < ticks.count; t++)
        add_grid_line(context, far, axis, ticks.ticks[t].value);
}

/* The three edges that meet nearest to the viewer, or else the other nine. */
static void add_edges(const UrRoomContext *context, UrVector size, bool nearest)
{
    const UrVector near = near_sides(context->viewport), centre = context->sketch->centre;
    for (int axis = 0; axis < 3; axis++)
        for (int n = 0; n < 4; n++) {
            UrVector sides = near;
            sides.axis[(axis + 1) % 3] *= n & 1 ? -1 : 1;
            sides.axis[(axis + 2) % 3] *= n & 2 ? -1 : 1;
            if ((n == 0) == nearest)
                ur_room_context_line(context, corner(centre, size, with(sides, axis, -1)),
                                     corner(centre, size, with(sides, axis, 1)));
        }
}

static void draw_solid_walls(const UrRoomContext *context)
{
    const UrCanvas *canvas = context->canvas;
    const UrVector near = near_sides(context->viewport), far = {{-near.x, -near.y, -1}};
    const UrVector size = context->sketch->size;
    const bool images = context->sketch->view.show == UR_SHOW_IMAGES;
    for (int axis = 0; axis < 3; axis++)
        add_grid(context, far, axis);
    ur_room_context_stroke(context, UR_INK_GRID, 1, 0.8);
    if (images) {
        add_edges(context, ur_room_sketch_extent(context->sketch), false);
        ur_room_context_stroke(context, UR_INK_FRAME, 0.6, 0.7);
    }
    for (int axis = 0; axis < 3; axis++) {
        add_wall(context, size, axis, far.axis[axis]);
        ur_style_set_source(canvas->style, canvas->cr, UR_INK_GREY, 0.05 + 0.04 * axis);
        cairo_fill(canvas->cr);
    }
    add_edges(context, size, false);
    ur_room_context_stroke(context, UR_INK_GREY, 1, 0.9);
    add_edges(context, size, true);
    ur_room_context_stroke(context, UR_INK_GREY, 0.3, 0.7);
}

static void draw_flat_walls(const UrRoomContext *context)
{
    const UrCanvas *canvas = context->canvas;
    const UrRect area = context->viewport->area;
    const int across = ur_room_axis_across(context->viewport->show);
    const int up = ur_room_axis_up(context->viewport->show);
    ur_canvas_outline(canvas, ur_canvas_snap_rect(canvas, area));
    cairo_save(canvas->cr);
    cairo_rectangle(canvas->cr, floor(area.x - 1), floor(area.y - 1), ceil(area.width + 2),
                    ceil(area.height + 2));
    cairo_clip(canvas->cr);
    add_grid(context, (UrVector){0}, across);
    add_grid(context, (UrVector){0}, up);
    ur_canvas_ink(canvas, UR_INK_GRID);
    cairo_fill(canvas->cr);
    add_wall(context, context->sketch->size, 3 - across - up, 0);
    ur_style_set_source(canvas->style, canvas->cr, UR_INK_GREY, 0.07);
    cairo_fill_preserve(canvas->cr);
    ur_room_context_stroke(context, UR_INK_GREY, 1, 1.1);
    cairo_restore(canvas->cr);
}

void ur_room_draw_walls(const UrRoomContext *context)
{
    if (context->viewport->show == UR_SHOW_3D)
        draw_solid_walls(context);
    else
        draw_flat_walls(context);
}

/* Sets text `gap` pixels from a point in the direction `out`, and returns how far it reaches. If
 * it would be cut off or cover other text, it is left out, and that is 0. */
static double put_text(const UrRoomContext *context, const char *text, UrTextFormat format,
                       UrPixel at, UrPixel out, double gap)
{
    UrSize size = ur_text_measure(context->canvas->style, text, format);
    size.height *= 0.8; /* a line of text is taller than its ink */
    if (format.upward)
        size = (UrSize){size.height, size.width};
    const double depth = fabs(out.x) * size.width + fabs(out.y) * size.height;
    const UrPixel middle = {at.x + (gap + depth / 2) * out.x, at.y + (gap + depth / 2) * out.y};
    /* Where two slanted axes meet, a 3 close to a 0 would read as 30. */
    const bool slanted = fabs(out.x * out.y) > 0.01;
    const double width = size.width + (slanted ? 0.6 : 0.2) * context->canvas->em;
    const double height = size.height - 0.2 * context->canvas->em;
    if (!ur_room_take(context->taken, ur_room_context_cell(context),
                      (UrRect){middle.x - width / 2, middle.y - height / 2, width, height}))
        return 0;
    format.align_x = format.align_y = 0.5;
    ur_text_draw(context->canvas->style, context->canvas->cr, text, middle.x, middle.y, format);
    return gap + depth;
}

/* An axis in space, along which its numbers and name are drawn, and the outward direction. */
typedef struct {
    int axis;
    UrVector middle;
    UrPixel out;
    double reach; /* of the numbers, in pixels */
} Ruler;

static void draw_numbers(const UrRoomContext *context, Ruler *ruler)
{
    const UrCanvas *canvas = context->canvas;
    const double length = 0.25 * canvas->em;
    UrTicks ticks;
    choose_ticks(&ticks, context, ruler->axis);
    for (int t = 0; t < ticks.count; t++) {
        const UrVector point = with(ruler->middle, ruler->axis, ticks.ticks[t].value);
        const UrPixel at = ur_room_project(context->viewport, point);
        ur_canvas_ink(canvas, UR_INK_DIM_TEXT);
        const double reach =
            put_text(context, ticks.ticks[t].label.text, (UrTextFormat){.scale = NUMBER_SCALE}, at,
                     ruler->out, 1.5 * length);
        ruler->reach = fmax(ruler->reach, reach);
        if (reach > 0) {
            cairo_move_to(canvas->cr, at.x, at.y);
            cairo_rel_line_to(canvas->cr, length * ruler->out.x, length * ruler->out.y);
            ur_room_context_stroke(context, UR_INK_GREY, 1, 0.7);
        }
    }
}

/* Beyond the numbers, halfway along the axis or as near to that as there is room. */
static void draw_name(const UrRoomContext *context, const Ruler *ruler)
{
    static const char *const names[] = {"x (m)", "y (m)", "z (m)"};
    static const double gaps[] = {0.25, 0.5, 0.1, -0.2};
    const UrTextFormat format = {.upward = fabs(ruler->out.x) > 0.99};
    const UrPixel at = ur_room_project(context->viewport, ruler->middle);
    ur_canvas_ink(context->canvas, UR_INK_TEXT);
    const double em = context->canvas->em;
    for (int slide = 0; slide < 4; slide++)
        for (size_t n = 0; n < G_N_ELEMENTS(gaps); n++) {
            const double down = slide * em * copysign(1, ruler->out.x);
            const UrPixel from = {at.x - down * ruler->out.y, at.y + down * ruler->out.x};
            if (put_text(context, names[ruler->axis], format, from, ruler->out,
                         ruler->reach + gaps[n] * em) != 0)
                return;
        }
}

/* x and y run along the floor's near edges, and z up the leftmost one. */
static Ruler solid_ruler(const UrRoomContext *context, int axis)
{
    const UrRoomViewport *viewport = context->viewport;
    const UrVector centre = context->sketch->centre,
                   extent = ur_room_sketch_extent(context->sketch);
    if (axis == 2) {
        const UrVector left = {{-copysign(1, viewport->right.x), -copysign(1, viewport->right.y)}};
        return (Ruler){axis, corner(centre, extent, left), {-1, 0}};
    }
    const UrVector middle =
        corner(centre, extent, with(with(near_sides(viewport), axis, 0), 2, -1));
    const UrPixel at = ur_room_project(viewport, middle), from = ur_room_project(viewport, centre);
    const double angle = atan2(viewport->right.axis[axis], viewport->up.axis[axis]);
    const double sign = copysign(1, cos(angle) * (at.x - from.x) + sin(angle) * (at.y - from.y));
    return (Ruler){axis, middle, {sign * cos(angle), sign * sin(angle)}};
}

static Ruler flat_ruler(const UrRoomViewport *viewport, bool vertical)
{
    const int across = ur_room_axis_across(viewport->show), up = ur_room_axis_up(viewport->show);
    UrVector middle = viewport->focus;
    middle.axis[vertical ? across : up] -=
        (vertical ? viewport->area.width : viewport->area.height) / 2 / viewport->scale;
    return vertical ? (Ruler){up, middle, {-1, 0}} : (Ruler){across, middle, {0, 1}};
}

void ur_room_draw_axes(const UrRoomContext *context)
{
    const UrRoomViewport *viewport = context->viewport;
    Ruler rulers[3];
    int count = 0;
    if (viewport->show == UR_SHOW_3D) {
        for (int axis = 0; axis < 3; axis++)
            if (fabs(viewport->toward.axis[axis]) < 0.99)
                rulers[count++] = solid_ruler(context, axis);
    } else {
        rulers[count++] = flat_ruler(viewport, true);
        if (!viewport->shares_x)
            rulers[count++] = flat_ruler(viewport, false);
    }
    for (int n = 0; n < count; n++)
        draw_numbers(context, &rulers[n]);
    for (int n = 0; n < count; n++)
        draw_name(context, &rulers[n]);

    if (viewport->captioned) {
        ur_canvas_text(context->canvas, UR_INK_TEXT,
                       viewport->show == UR_SHOW_PLAN ? _("Plan") : _("Elevation"),
                       viewport->area.x, viewport->area.y - 0.15 * context->canvas->em,
                       (UrTextFormat){.scale = NUMBER_SCALE, .align_y = 1});
    }
}
