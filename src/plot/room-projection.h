/* From the room to the page, and from the pointer back into the room. */
#pragma once

#include "plot/room-layout.h"

typedef struct {
    double x, y;
} UrPixel;

UrPixel ur_room_project(const UrRoomViewport *viewport, UrVector point);
/* In metres; nearer to the viewer is greater. */
double ur_room_depth(const UrRoomViewport *viewport, UrVector point);

/* Where a view may draw the room and its labels. */
UrRect ur_room_bounds(const UrRoomViewport *viewport);
/* Zooming puts points out of sight, and only the chosen pair is shown among its images. */
bool ur_room_shows_point(const UrRoomView *view, const UrRoomViewport *viewport,
                         const UrRoomPoint *point);

/* The view under a pixel, or else the nearest. */
const UrRoomViewport *ur_room_viewport_at(const UrRoomLayout *layout, UrPixel pixel);
/* The point nearest to a pixel and within `radius` pixels, or else a listener whose ball is there,
 * or NULL. Of points that hide one another, it is the one drawn on top. */
const UrRoomPoint *ur_room_point_at(const UrRoomSketch *sketch, const UrRoomViewport *viewport,
                                    UrPixel pixel, double radius);
/* Sorts points in the order of drawing: listeners on top, then the chosen pair, and otherwise from
 * back to front. */
int ur_room_compare_points(const UrRoomViewport *viewport, const UrRoomPoint *a,
                           const UrRoomPoint *b);

/* Where a point goes when it is dragged by so many pixels. A flat view moves it in its own plane.
 * The 3-D view keeps its height or, if `vertical`, changes only that; seen nearly level, it moves
 * the point in the upright plane that faces the viewer. */
UrVector ur_room_drag(const UrRoomViewport *viewport, UrVector start, double dx, double dy,
                      bool vertical);

/* The sketch's view, changed. Zooming keeps what is under the pixel in place. */
UrRoomView ur_room_orbit(UrRoomView view, double azimuth_change, double elevation_change);
UrRoomView ur_room_zoom(const UrRoomSketch *sketch, const UrRoomViewport *viewport, UrPixel pixel,
                        double factor);
UrRoomView ur_room_pan(const UrRoomSketch *sketch, const UrRoomViewport *viewport, double dx,
                       double dy);
