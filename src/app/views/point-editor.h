/* A popover in which to type the selected point's position and name, and to add and remove
 * points. */
#pragma once

#include "app/views/room-area.h"

#define UR_TYPE_POINT_EDITOR (ur_point_editor_get_type())
G_DECLARE_FINAL_TYPE(UrPointEditor, ur_point_editor, UR, POINT_EDITOR, GtkPopover)

GtkWidget *ur_point_editor_new(UrRoomArea *room);
