/* The room around a table's positions, and where they count from. */
#pragma once

#include "tables/position-table.h"

/* Sets the scene's size, origin and offset. A size that the table lacks is marked as a guess. */
void ur_import_frame_room(UrScene *scene, const UrPositionTable *table);

/* What to add to the table's positions to count them as the scene does. */
UrVector ur_import_frame_shift(const UrScene *scene, const UrPositionTable *table);
