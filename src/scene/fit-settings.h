/* What a scene says about calibration and the sweet spot. */
#pragma once

#include "scene/numbers.h"

typedef struct {
    UrNumbers source_filter; /* taps; empty for an ideal source */
} UrFitSettings;
