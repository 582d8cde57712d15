/* Image sources one by one, from the axes that the simulator sums. */
#pragma once

#include "room/axis.h"

typedef struct {
    UrAxisImage along[3];
    double distance; /* m, to the microphone */
    double weight;
} UrImage;

/* The number of reflections; 0 for the loudspeaker itself. */
int ur_image_order(const UrImage *image);

/* Along one axis, the unit vector from the microphone towards the arriving sound. */
static inline double ur_image_arrival(const UrImage *image, int axis)
{
    return image->along[axis].offset / image->distance;
}

/* Likewise, the direction in which it left the loudspeaker. */
static inline double ur_image_departure(const UrImage *image, int axis)
{
    return ur_departure_sign(&image->along[axis]) * ur_image_arrival(image, axis);
}

/* Visits every image nearer than `distance` metres: about 4.2 distance³ / volume of them. It is
 * inline so that `visit` can be too. */
static inline void ur_each_image(const UrImageAxis axes[3], double distance,
                                 void (*visit)(const UrImage *image, void *data), void *data)
{
    const size_t counts[3] = {ur_axis_count(&axes[0], distance), ur_axis_count(&axes[1], distance),
                              ur_axis_count(&axes[2], distance)};
    g_autofree UrAxisImage *xs = ur_axis_images(&axes[0], counts[0]);
    g_autofree UrAxisImage *ys = ur_axis_images(&axes[1], counts[1]);
    g_autofree UrAxisImage *zs = ur_axis_images(&axes[2], counts[2]);
    for (const UrAxisImage *x = xs; x < xs + counts[0]; x++)
        for (const UrAxisImage *y = ys; y < ys + counts[1]; y++)
            for (const UrAxisImage *z = zs; z < zs + counts[2]; z++) {
                const double length =
                    sqrt(x->offset * x->offset + y->offset * y->offset + z->offset * z->offset);
                if (length >= distance)
                    break;
                visit(&(UrImage){{*x, *y, *z}, length, x->weight * y->weight * z->weight}, data);
            }
}

/* An array of UrImage with at most `max_order` reflections, nearest first, for rigid walls. */
GArray *ur_images(UrVector size, UrVector speaker, UrVector microphone, int max_order);

/* Writes order + 2 points: the loudspeaker, each reflection in turn, the microphone. */
void ur_image_path(const UrImage *image, UrVector size, UrVector speaker, UrVector *points);
