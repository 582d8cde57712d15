/* Kriging of a reverberant field: the best linear guess at a point from its values at microphones,
 * and the share of its power that the guess leaves unknown. */
#pragma once

#include <stdbool.h>

#include "core/vector.h"
#include <stddef.h>

/* The nearest ones tell nearly all, and the cost grows with the cube of their number. */
enum { UR_MAX_NEIGHBOURS = 16 };

/* How the field at two points is correlated, at one frequency. */
typedef struct {
    double wavenumber; /* rad/m */
    /* The share of waves that travel level, between the walls; the rest come from all sides. */
    double level_share;
    /* Further power, over the field's, that belongs to one place and tells nothing of the next:
     * errors in the microphone's position and response, and noise. */
    double nugget;
} UrKernel;

typedef struct {
    size_t count;
    size_t microphones[UR_MAX_NEIGHBOURS];
    UrVector positions[UR_MAX_NEIGHBOURS];
} UrNeighbours;

/* A symmetric matrix over neighbours. */
typedef struct {
    double at[UR_MAX_NEIGHBOURS][UR_MAX_NEIGHBOURS];
} UrNeighbourMatrix;

/* Those of the `usable` microphones that are nearest to `point`, nearest first. */
UrNeighbours ur_neighbours(const UrVector *microphones, const bool *usable, size_t count,
                           UrVector point);

/* Inverts the neighbours' covariance, and returns the logarithm of its determinant. */
double ur_kriging_invert(UrKernel kernel, const UrNeighbours *neighbours,
                         UrNeighbourMatrix *inverse);

/* Sets a weight for each neighbour, and returns the unknown share. */
double ur_kriging_weights(UrKernel kernel, const UrNeighbours *neighbours,
                          const UrNeighbourMatrix *inverse, UrVector point, double *weights);
