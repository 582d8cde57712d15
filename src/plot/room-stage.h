/* One view of a room while it is being drawn. */
#pragma once

#include "plot/canvas.h"
#include "plot/room-projection.h"

typedef struct {
    const UrCanvas *canvas;
    const UrRoomSketch *sketch;
    const UrRoomViewport *viewport;
    GArray *taken; /* UrRect: what labels must not cover */
} UrRoomStage;

/* All that the view may draw on. */
UrRect ur_room_stage_cell(const UrRoomStage *stage);

/* Adds a line to the path. */
void ur_room_stage_line(const UrRoomStage *stage, UrVector from, UrVector to);
void ur_room_stage_stroke(const UrRoomStage *stage, UrInk ink, double alpha, double width);
