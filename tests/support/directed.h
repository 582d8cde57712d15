/* Images with their directions, found in a way that shares no code with the simulation. */
#pragma once

#include "core/signals.h"
#include "room/directional.h"

typedef struct {
    double distance;
    double gains[UR_BAND_COUNT]; /* of the walls, over the distance */
    UrVector departure, arrival;
} UrTestRay;

void ur_test_each_ray(const UrRoom *room, const UrDirectedPair *pair, double reach,
                      void (*visit)(const UrTestRay *ray, void *data), void *data);

/* A direction as something with that aim sees it: x ahead, y to the left, z up. */
UrVector ur_test_seen(UrAim aim, UrVector direction);

UrSignals *ur_test_simulate_set(const UrRoom *room, UrSampling sampling,
                                const UrDirectedPair *pair);
