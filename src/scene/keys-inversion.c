/* How filters are made. The robust method's own keys are in keys-fit.c. */
#include "scene/keys.h"

static const UrChoice methods[] = {{"windowed", N_("Windowed")}, {"robust", N_("Robust")}, {NULL}};
static const UrChoice modes[] = {{"scalar", N_("Scalar")}, {"matrix", N_("Matrix")}, {NULL}};

const UrParameter ur_inversion_keys[] = {
    {"inversion", "method", UR_VALUE_CHOICE, UR_IN_SCENE(method), "windowed", N_("Method"),
     N_("Windowed is the paper's method; robust trusts each echo only as far as its timing is "
        "known."),
     .choices = methods},
    {"inversion", "mode", UR_VALUE_CHOICE, UR_IN_SCENE(mode), "matrix", N_("Mode"),
     N_("Scalar inverts each pair alone; matrix drives all loudspeakers together, for a separate "
        "signal at each microphone."),
     .choices = modes},
    {"inversion", "beta", UR_VALUE_REAL, UR_IN_SCENE(beta), "0.01", N_("Regularisation β"),
     N_("Larger values limit the filter's boost where the room is weak, and invert less exactly."),
     NULL, 0, 1e12, 1e-5, 1e3, true},
    {"inversion", "delay", UR_VALUE_REAL, UR_IN_SCENE(delay), "0.5", N_("Delay D"),
     N_("How late the sound may arrive, which gives the filter time to prepare for echoes."), "s",
     0, 60, 0, 1},
    {"inversion", "tau", UR_VALUE_REAL, UR_IN_SCENE(tau), "0.06", N_("Window τ"),
     N_("Fades the simulation out with this time constant, since late echoes are the least "
        "certain."),
     "s", 1e-4, 30, 0.005, 1.28, true, .none = "off"},
    {"inversion", "length", UR_VALUE_INTEGER, UR_IN_SCENE(filter_length), "auto",
     N_("Filter length"), N_("The length of each filter; automatic is that of the simulation."),
     N_("samples"), UR_MIN_LENGTH, UR_MAX_LENGTH, .none = "auto"},
    {NULL},
};
