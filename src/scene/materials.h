/* Octave-band absorption of common surfaces. */
#pragma once

#include <stddef.h>

#include "room/room.h"

typedef struct {
    const char *name;  /* as in scene files */
    const char *label; /* untranslated */
    double absorption[UR_BAND_COUNT];
} UrMaterial;

const UrMaterial *ur_materials(size_t *count);
