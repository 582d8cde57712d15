/* The filters through which measured patterns hear the sums of the late images. */
#pragma once

#include "room/directional.h"

/* Whether the sums are spherical harmonics that all channels share, or one for each channel. */
bool ur_late_sums_are_harmonics(const UrDirectedPair *pair);

/* The samples by which the sums must outlast the responses. */
size_t ur_late_lead(const UrDirectedPair *pair, int rate);

/* Adds the filtered sums, each `count` samples long and one after another, to `responses`. */
void ur_add_late(const UrDirectedPair *pair, const float *sums, size_t count,
                 const UrSignals *responses);
