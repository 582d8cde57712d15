/* The robust inverse and calibration. */
#include "scene/keys.h"

const UrParameter ur_fit_keys[] = {
    {"inversion", "position-error", UR_VALUE_REAL, UR_IN_SCENE(robust.position_error), "0.02",
     N_("Position error"), N_("How far each echo's path may be from the model's."), "m", 0, 100,
     0.0002, 0.5, true},
    {"inversion", "speed-error", UR_VALUE_REAL, UR_IN_SCENE(robust.speed_error), "0.003",
     N_("Sound-speed error"),
     N_("How far the speed of sound may be off, as a fraction; one degree is 0.0017."), NULL, 0, 1,
     1e-5, 0.05, true},
    {"inversion", "band", UR_VALUE_REAL, UR_IN_SCENE(robust.band), "all", N_("Working band"),
     N_("Outside these two frequencies the filter is a plain delay."), "Hz", 0,
     UR_MAX_RATE_HZ / 2.0, .count = 2, .none = "all"},
    {"inversion", "max-boost", UR_VALUE_REAL, UR_IN_SCENE(robust.max_boost_db), "20",
     N_("Boost limit"), N_("The most that the filter may raise any frequency."), "dB", 0, 120, 0,
     40},
    {NULL},
};
