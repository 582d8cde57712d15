/* The box that a view shows, and the scales along it. */
#pragma once

#include "plot/room-context.h"

/* The floor and far walls with their grid, and the room's edges. */
void ur_room_draw_walls(const UrRoomContext *context);
/* The numbers and names of the axes, and the view's caption. */
void ur_room_draw_axes(const UrRoomContext *context);
