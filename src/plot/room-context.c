#include "plot/room-context.h"

UrRect ur_room_context_cell(const UrRoomContext *context)
{
    UrRect cell = context->viewport->cell;
    if (context->viewport->shares_x) /* for the lower half of its lowest number */
        cell.height += 0.5 * context->canvas->em;
    return ur_canvas_snap_rect(context->canvas, cell);
}

void ur_room_context_line(const UrRoomContext *context, UrVector from, UrVector to)
{
    const UrPixel a = ur_room_project(context->viewport, from);
    const UrPixel b = ur_room_project(context->viewport, to);
    cairo_move_to(context->canvas->cr, a.x, a.y);
    cairo_line_to(context->canvas->cr, b.x, b.y);
}

void ur_room_context_stroke(const UrRoomContext *context, UrInk ink, double alpha, double width)
{
    const UrCanvas *canvas = context->canvas;
    ur_style_set_source(canvas->style, canvas->cr, ink, alpha);
    cairo_set_line_width(canvas->cr, width * canvas->unit);
    cairo_stroke(canvas->cr);
    cairo_set_dash(canvas->cr, NULL, 0, 0);
}
