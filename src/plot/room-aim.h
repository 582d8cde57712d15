/* The arrow that shows where a point faces, and how dragging its tip turns the point. */
#pragma once

#include "directions/transducer.h"
#include "plot/room-projection.h"

static inline bool ur_room_has_aim(const UrRoomPoint *point)
{
    return point->aim.x != 0 || point->aim.y != 0 || point->aim.z != 0;
}

/* The arrow keeps its length on the page at every zoom, but stays within the view. */
UrVector ur_room_aim_tip(const UrRoomViewport *viewport, const UrRoomPoint *point);

/* The point whose tip is within `radius` pixels, and nearer than any point itself; or NULL. */
const UrRoomPoint *ur_room_aim_at(const UrRoomSketch *sketch, const UrRoomViewport *viewport,
                                  UrPixel pixel, double radius);

/* The aim, in whole degrees, once the tip is dragged by so many pixels. An elevation view, or
 * `vertical`, tilts it; the other views turn it about the vertical. */
UrAim ur_room_drag_aim(const UrRoomViewport *viewport, const UrRoomPoint *start, double dx,
                       double dy, bool vertical);
