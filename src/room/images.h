/* Image sources one by one, for drawing and for fitting. Positions count from the room's centre. */
#pragma once

#include <glib.h>

#include "room/room.h"

typedef struct {
    UrVector position;
    /* Which copy of the room holds it. Along each axis,
     * position = cell * size + (cell is odd ? -source : source). */
    int cell[3];
    int hits[UR_WALL_COUNT]; /* reflections at each wall */
    int order;               /* their sum; 0 is the source itself */
    double distance;         /* to the microphone, m */
} UrImage;

/* An array of UrImage, nearest first: all with at most `max_order` reflections that lie within
 * `max_distance` metres. One of the two limits may be G_MAXINT or INFINITY. There are about
 * 4/3 order³ of them, or 4.2 distance³ / volume. */
GArray *ur_images(UrVector size, UrVector speaker, UrVector microphone, int max_order,
                  double max_distance);

/* Writes order + 2 points: the loudspeaker, each reflection in turn, the microphone. */
void ur_image_path(const UrImage *image, UrVector size, UrVector microphone, UrVector *points);

/* Of the |cell| reflections along one axis, those at its high wall. */
static inline int ur_high_wall_hits(int cell)
{
    return cell > 0 ? (cell + 1) / 2 : -cell / 2;
}

static inline double ur_image_coordinate(int cell, double size, double source)
{
    return cell * size + (cell % 2 ? -source : source);
}
