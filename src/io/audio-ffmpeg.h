/* What phones record: AAC and other codecs in m4a, mp4, 3gp or WebM. The ffmpeg program decodes
 * them, so that its many libraries neither slow the start nor have to be installed. */
#pragma once

#include "core/error.h"

/* Returns a descriptor of the first audio stream as a float WAV in memory, or -1. An error gives
 * only the cause. `is_damaged` gets whether some of it could not be decoded. */
int ur_ffmpeg_decode(int descriptor, bool *is_damaged, GError **error);
