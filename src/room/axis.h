/* The images of a loudspeaker along one axis, as seen from a microphone. Squared distance is a
 * sum over the three axes and weight a product, so three of these describe every image. */
#pragma once

#include <stddef.h>

#include "room/room.h"

/* Nearest first, the images repeat in fours: each group lies `period` metres beyond the one
 * before, and is weaker by `ratio`. */
typedef struct {
    double offset[4]; /* m */
    double weight[4];
    double period;
    double ratio;
    double reach; /* m; images beyond are more than 180 dB down, and are left out */
} UrImageAxis;

void ur_axes_init(UrImageAxis axes[3], const UrRoom *room, int band, UrVector speaker,
                  UrVector microphone);

/* The distance, in metres, beyond which all images in space are left out. */
double ur_axes_reach(const UrImageAxis axes[3]);

/* How many images lie within `distance` metres. */
size_t ur_axis_count(const UrImageAxis *axis, double distance);

/* Writes scale * offset², and the weight, of `count` images from number `first` on. */
void ur_axis_list(const UrImageAxis *axis, size_t first, size_t count, double scale,
                  double *squares, float *weights);
