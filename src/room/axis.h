/* The images of a loudspeaker along one axis, as seen from a microphone (Allen and Berkley, 1979).
 * Squared distance is a sum over the three axes and weight a product, so three of these describe
 * every image. Positions count from the room's centre. */
#pragma once

#include "room/room.h"

typedef struct {
    double offset; /* m: the image's coordinate less the microphone's */
    double weight; /* the product of its reflection coefficients */
    int hits[2];   /* reflections at the low and the high wall */
} UrAxisImage;

/* Sound left the loudspeaker along the image's offset times this. Each reflection reverses it. */
static inline int ur_departure_sign(const UrAxisImage *image)
{
    return (image->hits[0] + image->hits[1]) % 2 ? 1 : -1;
}

/* Nearest first, the images repeat in fours: each group lies `period` metres beyond the one
 * before, has met both walls once more, and is weaker by `ratio`. */
typedef struct {
    UrAxisImage first[4];
    double period, ratio;
    double reach; /* m; images beyond are left out */
} UrImageAxis;

/* With the walls' absorption in `band`. Each axis reaches to weights of `faintest`. */
void ur_axes_init(UrImageAxis axes[3], const UrRoom *room, int band, UrVector speaker,
                  UrVector microphone, double faintest);

/* How many images lie within `distance` metres. */
size_t ur_axis_count(const UrImageAxis *axis, double distance);

/* The `count` nearest. Free them. */
UrAxisImage *ur_axis_images(const UrImageAxis *axis, size_t count);

/* Writes scale * offset², and the weight, of `count` images from number `first` on. */
void ur_axis_list(const UrImageAxis *axis, size_t first, size_t count, double scale,
                  double *squares, float *weights);

/* Multiplies those weights by one of the factors of room/terms.h, with offsets in `unit` metres. */
void ur_axis_weigh(const UrImageAxis *axis, size_t first, size_t count, int factor, double unit,
                   float *weights);
