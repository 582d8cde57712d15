/* The tone that the filters aim for: the room's own or a flat one, times a curve that is made of
 * the target's file, the bass shelf and the tilt. */
#pragma once

#include "causal/design.h"
#include "core/error.h"
#include "inverse/design.h"

enum { UR_TONE_POINTS = 289 }; /* 24 in each octave, from 10 Hz */

typedef struct {
    UrTone tone;
    size_t count; /* 0 if the curve changes nothing */
    double hz[UR_TONE_POINTS], db[UR_TONE_POINTS];
} UrToneTarget;

/* Fails if the design names a file that cannot be read. */
bool ur_tone_target_load(const UrDesign *design, UrToneTarget *target, GError **error);
