/* A pattern from a SOFA file of responses or transfer functions in a free field. */
#pragma once

#include "directions/measured.h"
#include "io/sofa.h"

/* Errors give only the cause. */
UrMeasuredPattern *ur_pattern_from_sofa(const UrSofa *sofa, bool is_speaker, int rate,
                                        GError **error);
