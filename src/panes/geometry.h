/* The room as a figure. */
#pragma once

#include "panes/pane.h"
#include "plot/room-sketch.h"

/* The pane's variants are in the order of UrRoomShow. */
bool ur_pane_is_geometry(const UrPane *pane);

/* For a pair counted from 0. Quick enough for the main thread. */
UrFigure *ur_geometry_figure(const UrScene *scene, size_t speaker, size_t microphone,
                             const UrRoomView *view);
/* What such a figure draws: the loudspeakers, the microphones, and the listeners if the method has
 * them. A point's kind converts to UrPointKind. */
const UrRoomSketch *ur_geometry_sketch(const UrFigure *figure);
/* NULL if it is not drawn. */
const UrRoomPoint *ur_geometry_point(const UrRoomSketch *sketch, UrPointKind kind, size_t index);

/* "Microphone 2", and the user's name for it if it has one. */
char *ur_geometry_point_title(const UrScene *scene, UrPointKind kind, size_t index);
