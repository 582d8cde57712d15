/* How filters are made. */
#include "scene/keys.h"

static const UrChoice methods[] = {
    [UR_METHOD_WINDOWED] = {"windowed", N_("Windowed"), &ur_windowed_inverse},
    [UR_METHOD_ROBUST] = {"robust", N_("Robust"), &ur_robust_inverse},
    [UR_METHOD_CAUSAL] = {"causal", N_("Causal"), &ur_causal_inverse},
    {NULL},
};
static const UrChoice modes[] = {{"scalar", N_("Scalar")}, {"matrix", N_("Matrix")}, {NULL}};
static const UrChoice inputs[] = {{"listeners", N_("One for each listener")},
                                  {"speakers", N_("One for each loudspeaker")},
                                  {NULL}};
static const UrChoice knowledge[] = {{"auto", N_("Automatic")},
                                     {"model", N_("The model")},
                                     {"recordings", N_("The recordings")},
                                     {"both", N_("Both")},
                                     {NULL}};
static const UrChoice tones[] = {{"room", N_("The room’s own")}, {"flat", N_("Flat")}, {NULL}};

const UrParameter ur_inversion_keys[] = {
    {"inversion", "method", UR_VALUE_CHOICE, UR_IN_SCENE(design.method), PREPARE, "windowed",
     N_("Method"),
     N_("Windowed is the paper's method; robust trusts each echo only as far as its timing is "
        "known; causal designs for listeners, with no pre-echo."),
     .choices = methods},
    {"inversion", "mode", UR_VALUE_CHOICE, UR_IN_SCENE(design.mode), UR_STAGE_MODE, "matrix",
     N_("Mode"),
     N_("Scalar inverts each pair alone; matrix drives all loudspeakers together, for a separate "
        "signal at each microphone."),
     .choices = modes, .methods = WINDOWED | ROBUST},
    {"inversion", "beta", UR_VALUE_REAL, UR_IN_SCENE(design.beta), SOLVE, "0.01",
     N_("Regularisation β"),
     N_("Larger values limit the filter's boost where the room is weak, and invert less exactly."),
     NULL, 0, 1e12, 1e-5, 1e3, true, .methods = WINDOWED | ROBUST},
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
     100, 0.0002, 0.5, true, .methods = ROBUST | CAUSAL},
    {"inversion", "speed-error", UR_VALUE_REAL, UR_IN_SCENE(design.speed_error), PREPARE, "0.003",
     N_("Sound-speed error"),
     N_("How far the speed of sound may be off, as a fraction; one degree is 0.0017."), NULL, 0, 1,
     1e-5, 0.05, true, .methods = ROBUST},
    {"inversion", "band", UR_VALUE_REAL, UR_IN_SCENE(design.band), SOLVE, "all", N_("Working band"),
     N_("Outside these two frequencies the filter is a plain delay."), "Hz", 0,
     UR_MAX_RATE_HZ / 2.0, .count = 2, .none = "all", .methods = ROBUST},
    {"inversion", "max-boost", UR_VALUE_REAL, UR_IN_SCENE(design.max_boost_db), SOLVE, "20",
     N_("Boost limit"), N_("The most that the filter may raise any frequency."), "dB", 0, 120, 0,
     40, .methods = ROBUST | CAUSAL},
    {"inversion", "inputs", UR_VALUE_CHOICE, UR_IN_SCENE(design.inputs), SOLVE, "listeners",
     N_("Inputs"),
     N_("Either each listener gets a signal of their own, or stereo stays stereo: each main "
        "loudspeaker keeps its input."),
     .choices = inputs, .methods = CAUSAL},
    {"inversion", "knowledge", UR_VALUE_CHOICE, UR_IN_SCENE(design.knowledge), PREPARE, "auto",
     N_("Design from"),
     N_("Automatic takes both if there are measurements, and otherwise the model; with none, the "
        "synthetic stand-in plays the recordings’ part."),
     .choices = knowledge, .methods = CAUSAL},
    {"inversion", "drift", UR_VALUE_REAL, UR_IN_SCENE(design.drift), PREPARE, "0.5",
     N_("Allow for drift"),
     N_("How much warmer or cooler the air may be than when it was recorded."), "K", 0, 40, 0, 4,
     .methods = CAUSAL},
    {"inversion", "target", UR_VALUE_PATHS, UR_IN_SCENE(design.target), SOLVE, "room", N_("Tone"),
     N_("Keep the room’s tone, flatten it, or follow a text file of Hz and dB."), .choices = tones,
     .methods = CAUSAL},
    {"inversion", "bass-shelf", UR_VALUE_REAL, UR_IN_SCENE(design.bass_shelf_db), SOLVE, "0",
     N_("Bass shelf"), N_("Raises the target below about 100 Hz."), "dB", -24, 24, -6, 12,
     .methods = CAUSAL},
    {"inversion", "tilt", UR_VALUE_REAL, UR_IN_SCENE(design.tilt), SOLVE, "0", N_("Tilt"),
     N_("Slopes the target about 1 kHz, by this much in each octave; below 0 it is darker."), "dB",
     -6, 6, -2, 1, .methods = CAUSAL},
    {NULL},
};
