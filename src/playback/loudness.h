#pragma once

#include "core/error.h"

/* The integrated loudness of one channel in LKFS, after ITU-R BS.1770: K-weighted and gated. It
 * follows any gain exactly. -∞ for silence; NaN, with `error` set, if memory is short. */
double ur_loudness(const float *samples, size_t length, int rate, GError **error);
