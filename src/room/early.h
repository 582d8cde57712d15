/* The direct sound and the early images, each with the measured responses of its own directions. */
#pragma once

#include "room/directional.h"

enum { UR_EARLY_IMAGES = 256 };

/* The distance in metres within which about that many images lie, the loudspeaker among them. */
double ur_early_reach(const UrRoom *room, const UrDirectedPair *pair);

/* Adds the images within `reach` to each channel of `responses`. */
void ur_add_early(const UrRoom *room, const UrDirectedPair *pair, double reach,
                  const UrSignals *responses);
