/* Finds each label a place near its point, where it covers no other label and no marker. */
#pragma once

#include "plot/room-context.h"

/* `taken` holds a UrRect for everything that must stay readable. It gains `rect` if that lies
 * within `bounds` and covers none of them. */
bool ur_room_take(GArray *taken, UrRect bounds, UrRect rect);

typedef struct {
    char *text;
    bool bold;
    UrPixel point; /* what it names */
    UrRect place;
} UrRoomLabel;

/* A UrRoomLabel for each point in sight, the chosen pair first; one that finds no place is left
 * out. A row of points too close to tell apart shares one, such as "M2–M8". The markers, of this
 * radius, must have been taken already. */
GArray *ur_room_place_labels(const UrRoomContext *context, double radius);
/* Places and draws them. */
void ur_room_draw_labels(const UrRoomContext *context, double radius);
