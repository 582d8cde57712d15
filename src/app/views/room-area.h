/* The session's room, to be turned, and its points, to be moved. Selecting a loudspeaker or a
 * microphone also makes it one of the session's pair.
 *
 * Signals:
 *   selection-changed
 *   edit-requested     by a double click or Return on the selected point */
#pragma once

#include "app/session.h"
#include "app/views/figure-area.h"
#include "plot/room-projection.h"

#define UR_TYPE_ROOM_AREA (ur_room_area_get_type())
G_DECLARE_FINAL_TYPE(UrRoomArea, ur_room_area, UR, ROOM_AREA, UrFigureArea)

GtkWidget *ur_room_area_new(UrSession *session);
UrSession *ur_room_area_session(UrRoomArea *self);

const UrRoomView *ur_room_area_view(UrRoomArea *self);
void ur_room_area_set_view(UrRoomArea *self, UrRoomView view);
/* The views as they lie on screen; none until the first is drawn. */
UrRoomLayout ur_room_area_layout(UrRoomArea *self);

/* With nothing selected, these give the point last selected. */
UrPointKind ur_room_area_kind(UrRoomArea *self);
size_t ur_room_area_index(UrRoomArea *self);
void ur_room_area_select(UrRoomArea *self, UrPointKind kind, size_t index);
/* Through the loudspeakers, the microphones and any listeners, and round again. */
void ur_room_area_select_next(UrRoomArea *self, bool backward);

/* Each is one step to undo, and tells the user if it cannot be done. */
void ur_room_area_add(UrRoomArea *self, UrPointKind kind);
/* As listeners if the method has them, and otherwise as microphones. */
void ur_room_area_add_head(UrRoomArea *self);
void ur_room_area_remove(UrRoomArea *self);
/* The last loudspeaker and the last microphone, or head, must stay. */
bool ur_room_area_can_remove(UrRoomArea *self);
