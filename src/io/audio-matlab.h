/* MATLAB's .mat files of versions 4 to 7.3, through matio. */
#pragma once

#include "io/audio-arrays.h"

/* `bytes` are the content of `path`. */
bool ur_decode_matlab(const char *path, const char *bytes, size_t size, UrDecoded *decoded,
                      GError **error);
