/* The room as a figure. */
#pragma once

#include "panes/pane.h"
#include "plot/room-sketch.h"

/* The pane's variants are in the order of UrRoomShow. */
bool ur_pane_is_geometry(const UrPane *pane);

/* For a pair counted from 0. Quick enough for the main thread. */
UrFigure *ur_geometry_figure(const UrScene *scene, size_t speaker, size_t microphone,
                             const UrRoomView *view);
/* What such a figure draws: the loudspeakers first, then the microphones. */
const UrRoomSketch *ur_geometry_sketch(const UrFigure *figure);

/* "Microphone 2", and the user's name for it if it has one. */
char *ur_geometry_point_title(const UrScene *scene, UrPointKind kind, size_t index);
