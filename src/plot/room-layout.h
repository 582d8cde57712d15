/* How a room's views share an area. It measures no text, so the window can work it out again to
 * follow the pointer. */
#pragma once

#include "plot/room-sketch.h"
#include "plot/style.h"

/* One parallel projection. */
typedef struct {
    UrRoomShow show; /* UR_SHOW_3D, _PLAN, _FRONT or _SIDE */
    UrRect cell;     /* with its axes and caption */
    UrRect area;     /* without them */
    bool captioned;
    bool shares_x;              /* the view below carries the horizontal axis for both */
    UrVector right, up, toward; /* unit vectors: across the page, up it, and out of it */
    UrVector focus;             /* lies in the middle of `area` */
    double scale;               /* pixels for each metre */
} UrRoomViewport;

typedef struct {
    size_t count;
    UrRoomViewport viewports[3];
} UrRoomLayout;

UrRoomLayout ur_room_layout(const UrRoomSketch *sketch, UrRect area, double font_size);

/* The axes, 0 to 2, that run across and up a plan or an elevation. */
static inline int ur_room_axis_across(UrRoomShow show)
{
    return show == UR_SHOW_SIDE ? 1 : 0;
}

static inline int ur_room_axis_up(UrRoomShow show)
{
    return show == UR_SHOW_PLAN ? 1 : 2;
}
