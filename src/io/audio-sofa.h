/* A SOFA file's impulse responses as plain channels, in the order of ur_sofa_channel. */
#pragma once

#include "io/audio-foreign.h"

/* The delay that all responses share becomes `start`; what remains is applied to each. */
bool ur_decode_sofa(const char *bytes, size_t size, UrDecoded *decoded, GError **error);
