/* How filters are made. */
#include "scene/keys.h"

static const UrChoice methods[] = {
    [UR_METHOD_WINDOWED] = {"windowed", N_("Windowed"), &ur_windowed_inverse},
    [UR_METHOD_ROBUST] = {"robust", N_("Robust"), &ur_robust_inverse},
    {NULL},
};
static const UrChoice modes[] = {{"scalar", N_("Scalar")}, {"matrix", N_("Matrix")}, {NULL}};

const UrParameter ur_inversion_keys[] = {
    {"inversion", "method", UR_VALUE_CHOICE, UR_IN_SCENE(design.method), PREPARE, "windowed",
     N_("Method"),
     N_("Windowed is the paper's method; robust trusts each echo only as far as its timing is "
        "known."),
     .choices = methods},
    {"inversion", "mode", UR_VALUE_CHOICE, UR_IN_SCENE(design.mode), UR_STAGE_MODE, "matrix",
     N_("Mode"),
     N_("Scalar inverts each pair alone; matrix drives all loudspeakers together, for a separate "
        "signal at each microphone."),
     .choices = modes},
    {"inversion", "beta", UR_VALUE_REAL, UR_IN_SCENE(design.beta), SOLVE, "0.01",
     N_("Regularisation β"),
     N_("Larger values limit the filter's boost where the room is weak, and invert less exactly."),
     NULL, 0, 1e12, 1e-5, 1e3, true},
    {"inversion", "delay", UR_VALUE_REAL, UR_IN_SCENE(design.delay), UR_STAGE_DELAY, "0.5",
     N_("Delay D"),
     N_("How late the sound may arrive, which gives the filter time to prepare for echoes."), "s",
     0, 60, 0, 1},
    {"inversion", "tau", UR_VALUE_REAL, UR_IN_SCENE(design.tau), PREPARE, "0.06", N_("Window τ"),
     N_("Fades the simulation out with this time constant, since late echoes are the least "
        "certain."),
     "s", 1e-4, 30, 0.005, 1.28, true, .none = "off", .methods = WINDOWED},
    {"inversion", "length", UR_VALUE_INTEGER, UR_IN_SCENE(design.filter_length),
     PREPARE | UR_STAGE_TRUTH_SPECTRA, "auto", N_("Filter length"),
     N_("The length of each filter; automatic is that of the simulation."), N_("samples"),
     UR_MIN_LENGTH, UR_MAX_LENGTH, .none = "auto"},
    {"inversion", "position-error", UR_VALUE_REAL, UR_IN_SCENE(design.position_error), PREPARE,
     "0.02", N_("Position error"), N_("How far each echo's path may be from the model's."), "m", 0,
     100, 0.0002, 0.5, true, .methods = ROBUST},
    {"inversion", "speed-error", UR_VALUE_REAL, UR_IN_SCENE(design.speed_error), PREPARE, "0.003",
     N_("Sound-speed error"),
     N_("How far the speed of sound may be off, as a fraction; one degree is 0.0017."), NULL, 0, 1,
     1e-5, 0.05, true, .methods = ROBUST},
    {"inversion", "band", UR_VALUE_REAL, UR_IN_SCENE(design.band), SOLVE, "all", N_("Working band"),
     N_("Outside these two frequencies the filter is a plain delay."), "Hz", 0,
     UR_MAX_RATE_HZ / 2.0, .count = 2, .none = "all", .methods = ROBUST},
    {"inversion", "max-boost", UR_VALUE_REAL, UR_IN_SCENE(design.max_boost_db), SOLVE, "20",
     N_("Boost limit"), N_("The most that the filter may raise any frequency."), "dB", 0, 120, 0,
     40, .methods = ROBUST},
    {NULL},
};
