/* One view of a room while it is being drawn. */
#pragma once

#include "plot/canvas.h"
#include "plot/room-projection.h"

typedef struct {
    const UrCanvas *canvas;
    const UrRoomSketch *sketch;
    const UrRoomViewport *viewport;
    GArray *taken; /* UrRect: what labels must not cover */
} UrRoomContext;

/* All that the view may draw on. */
UrRect ur_room_context_cell(const UrRoomContext *context);

/* Adds a line to the path. */
void ur_room_context_line(const UrRoomContext *context, UrVector from, UrVector to);
void ur_room_context_stroke(const UrRoomContext *context, UrInk ink, double alpha, double width);
