#pragma once

#include "app/views/room-area.h"
#include "panes/geometry.h"
#include "plot/room-aim.h"

typedef enum {
    UR_ROOM_IDLE,
    UR_ROOM_MOVING,
    UR_ROOM_AIMING,
    UR_ROOM_ORBITING,
    UR_ROOM_PANNING
} UrRoomDrag;

struct _UrRoomArea {
    UrFigureArea parent;
    UrSession *session;
    UrFigure *figure; /* the newest, which the screen may not show yet */

    bool has_selection;
    UrPointKind kind;
    size_t listener; /* the session has the loudspeaker and the microphone */
    bool has_pointer;
    UrPixel pointer;

    UrRoomDrag drag;
    bool dragged; /* further than a click */
    bool vertical;
    UrRoomViewport drag_viewport;
    UrVector drag_origin;       /* where the point was at `drag_from` */
    UrPixel drag_from, drag_to; /* offsets from the press */
    UrVector position_before;
    UrAim aim_before;  /* as the scene had it, so perhaps NaN */
    UrRoomPoint aimed; /* its position and aim at `drag_from` */
};

const UrRoomSketch *ur_room_area_sketch(UrRoomArea *self);
/* The view under a pixel, as it will be once the drawing thread has caught up. */
UrRoomViewport ur_room_area_viewport_at(UrRoomArea *self, UrPixel pixel);
const UrRoomPoint *ur_room_area_point_at(UrRoomArea *self, UrPixel pixel);
/* The point whose arrow's tip is there. */
const UrRoomPoint *ur_room_area_aim_at(UrRoomArea *self, UrPixel pixel);

UrVector ur_room_area_position(UrRoomArea *self);
/* Moves make one step to undo, until ur_session_end_gesture. An invalid move, such as onto a
 * loudspeaker, is ignored. */
void ur_room_area_move(UrRoomArea *self, UrVector wanted);
void ur_room_area_turn(UrRoomArea *self, UrAim aim);
void ur_room_area_deselect(UrRoomArea *self);
void ur_room_area_request_edit(UrRoomArea *self);
/* Puts a dragged point back. */
void ur_room_area_cancel_drag(UrRoomArea *self);

void ur_room_area_add_pointer(UrRoomArea *self);
void ur_room_area_add_keys(UrRoomArea *self);
