/* A head as a rigid sphere with an ear at each side, in plane waves. */
#pragma once

#include "directions/measured.h"

#define UR_SPHERE_SPEED 343.0 /* m/s */

/* Two channels: the left ear, and the right. */
UrMeasuredPattern *ur_sphere_pattern_new(int rate);
