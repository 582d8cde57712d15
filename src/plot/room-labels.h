/* Finds each label a place near its point, where it covers no other label and no marker. */
#pragma once

#include "plot/room-projection.h"
#include "plot/text.h"

/* `taken` holds a UrRect for everything that must stay readable. It gains `rect` if that lies
 * within `bounds` and covers none of them. */
bool ur_room_take(GArray *taken, UrRect bounds, UrRect rect);

/* Takes the first free place from `gap` pixels away outward, starting in the direction `bearing`
 * (radians, clockwise from the right). False if there is none. */
bool ur_room_place_label(GArray *taken, UrRect bounds, UrPixel point, UrSize size, double gap,
                         double bearing, UrRect *place);
