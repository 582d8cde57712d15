#pragma once

#include <stddef.h>

/* The integrated loudness of one channel in LKFS, after ITU-R BS.1770: K-weighted and gated.
 * There is no absolute gate, so that it follows any gain exactly. -∞ for silence. */
double ur_loudness(const float *samples, size_t length, int rate);
