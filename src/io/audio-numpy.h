/* NumPy's .npy files (versions 1 to 3 of numpy.lib.format), and .npz archives of them. */
#pragma once

#include "io/audio-arrays.h"

bool ur_decode_npy(const char *bytes, size_t size, UrDecoded *decoded, GError **error);
bool ur_decode_npz(const char *bytes, size_t size, UrDecoded *decoded, GError **error);
