#pragma once

#include "room/simulate.h"

/* The sampling's high-pass, which removes the slow offset that image sources build up. */
void ur_remove_offset(const UrSampling *sampling, float *response);
