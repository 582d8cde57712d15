/* Infers the room's size and the coordinate origin from a table of positions. */
#pragma once

#include "tables/position-table.h"

/* Sets the scene's size, origin and offset. A size that the table lacks is marked as a guess. */
void ur_import_frame_room(UrScene *scene, const UrPositionTable *table);

/* Whether a position is in the room, or at most `margin` outside it. */
bool ur_import_frame_holds(const UrScene *scene, UrVector position, double margin);

/* The translation from the table's coordinates to the scene's. */
UrVector ur_import_frame_shift(const UrScene *scene, const UrPositionTable *table);
