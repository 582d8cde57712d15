/* The frequency response that loudspeakers and microphones add to every pair, as a table. */
#pragma once

#include <complex.h>

#include "core/numbers.h"

/* Empty for an ideal source. */
typedef struct {
    UrNumbers frequencies; /* Hz, rising */
    UrNumbers gain_db;
    UrNumbers phase; /* degrees, unwrapped */
} UrSourceFilter;

/* Linear between the table's frequencies, and constant beyond. The phase is in radians. */
double ur_source_phase(const UrSourceFilter *source, double frequency_hz);
double complex ur_source_response(const UrSourceFilter *source, double frequency_hz);
