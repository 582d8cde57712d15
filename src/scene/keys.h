/* The groups of rows that make up the table of scene/parameter.h. Each ends with an empty row. */
#pragma once

#include <glib/gi18n.h>

#include "scene/parameter.h"

#define UR_IN_SCENE(member) offsetof(UrScene, member)

extern const UrParameter ur_room_keys[];
extern const UrParameter ur_inversion_keys[];
extern const UrParameter ur_fit_keys[];
extern const UrParameter ur_scoring_keys[];
extern const UrParameter ur_measurement_keys[];

/* One row for each wall of a UrWalls in the scene. */
#define UR_WALL_BAND_ROW(section, member, wall, key, label)                                        \
    {                                                                                              \
        section, key, UR_VALUE_BANDS, UR_IN_SCENE(member) + offsetof(UrWalls, bands[wall]),        \
            "flat", label,                                                                         \
            N_("A material, or the absorption in each octave from 63 Hz to 8 kHz."),               \
            .max = 1, .none = "flat"                                                               \
    }
#define UR_WALL_BAND_ROWS(section, member)                                                         \
    UR_WALL_BAND_ROW(section, member, 0, "x-", N_("Wall x−")),                                     \
        UR_WALL_BAND_ROW(section, member, 1, "x+", N_("Wall x+")),                                 \
        UR_WALL_BAND_ROW(section, member, 2, "y-", N_("Wall y−")),                                 \
        UR_WALL_BAND_ROW(section, member, 3, "y+", N_("Wall y+")),                                 \
        UR_WALL_BAND_ROW(section, member, 4, "z-", N_("Floor")),                                   \
        UR_WALL_BAND_ROW(section, member, 5, "z+", N_("Ceiling"))
