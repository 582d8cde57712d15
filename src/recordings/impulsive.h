/* Telling an impulse response from noise, speech or a raw sweep. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

/* False if the energy is spread over more time than any room's decay takes, or is steady
 * throughout. Silence, and what is too short to judge, count as impulsive. */
bool ur_is_impulsive(const float *samples, size_t length, int rate);
