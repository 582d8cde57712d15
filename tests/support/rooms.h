/* Rooms for the simulation's tests, and slow sums that share no code with it. */
#pragma once

#include <complex.h>

#include "room/simulate.h"

/* One absorption for all walls and bands, 343 m/s, and air that absorbs nothing. */
UrRoom ur_test_box(double x, double y, double z, double absorption);
void ur_test_set_wall(UrRoom *room, int wall, double absorption);

/* Free with g_free. */
float *ur_test_simulate(const UrRoom *room, UrSampling sampling, UrVector speaker,
                        UrVector microphone);

/* Calls `visit` for every image within `reach` metres, in Allen and Berkley's numbering. */
typedef void (*UrTestImageVisit)(double distance, const int hits[UR_WALL_COUNT], void *data);
void ur_test_each_image(UrVector size, UrVector speaker, UrVector microphone, double reach,
                        UrTestImageVisit visit, void *data);

/* The Fourier transform of `samples` at one frequency, in cycles a sample. */
double complex ur_test_transform(const float *samples, size_t length, double frequency);

/* The error of the worst tenth, below 0.8 of the Nyquist frequency, relative to that tenth. */
double ur_test_worst_tenth_db(const float *got, const float *expected, size_t length);
