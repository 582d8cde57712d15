/* An impulse response that REW exported as text: comments after "*", lines of "value // meaning",
 * and then a sample on each line. */
#pragma once

#include "io/audio-foreign.h"

/* From a file's first few thousand bytes. */
bool ur_is_rew_response(const char *bytes, size_t size);

/* A response that REW normalised gets its level back. */
bool ur_decode_rew(const char *bytes, size_t size, UrDecoded *decoded, GError **error);
