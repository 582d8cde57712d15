/* Draws a room with its loudspeakers, microphones, listeners and echoes. Safe from any thread. */
#pragma once

#include "plot/canvas.h"
#include "plot/room-projection.h"

void ur_room_draw(const UrRoomSketch *sketch, const UrStyle *style, cairo_t *cr, UrRect area);

/* Draws one point's marker. */
void ur_room_draw_marker(const UrCanvas *canvas, const UrRoomViewport *viewport,
                         const UrRoomPoint *point);
double ur_room_marker_radius(const UrCanvas *canvas, const UrRoomViewport *viewport);

/* For the legend. */
UrPen ur_room_point_pen(UrRoomPointKind kind);
UrPen ur_room_path_pen(int order);
UrPen ur_room_image_pen(int order);
/* The highest order whose paths are drawn. */
int ur_room_path_order(const UrRoomView *view);
