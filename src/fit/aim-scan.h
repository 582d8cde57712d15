/* A local search cannot turn a loudspeaker that faces the other way. */
#pragma once

#include "fit/descent.h"

/* A grid search over the azimuth of each loudspeaker whose aim is fitted. */
void ur_scan_aims(UrDescent *descent);
