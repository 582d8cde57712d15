#include "plot/room-stage.h"

UrRect ur_room_stage_cell(const UrRoomStage *stage)
{
    UrRect cell = stage->viewport->cell;
    if (stage->viewport->shares_x) /* for the lower half of its lowest number */
        cell.height += 0.5 * stage->canvas->em;
    return ur_canvas_snap_rect(stage->canvas, cell);
}

void ur_room_stage_line(const UrRoomStage *stage, UrVector from, UrVector to)
{
    const UrPixel a = ur_room_project(stage->viewport, from);
    const UrPixel b = ur_room_project(stage->viewport, to);
    cairo_move_to(stage->canvas->cr, a.x, a.y);
    cairo_line_to(stage->canvas->cr, b.x, b.y);
}

void ur_room_stage_stroke(const UrRoomStage *stage, UrInk ink, double alpha, double width)
{
    const UrCanvas *canvas = stage->canvas;
    ur_style_set_source(canvas->style, canvas->cr, ink, alpha);
    cairo_set_line_width(canvas->cr, width * canvas->unit);
    cairo_stroke(canvas->cr);
    cairo_set_dash(canvas->cr, NULL, 0, 0);
}
