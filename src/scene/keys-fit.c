/* The robust inverse and calibration. */
#include "scene/keys.h"

/* In the order of UrLock's bits. */
static const UrChoice locks[] = {{"walls", N_("Wall positions")},
                                 {"absorption", N_("Wall absorption")},
                                 {"speakers", N_("Loudspeaker positions")},
                                 {"microphones", N_("Microphone positions")},
                                 {"speed", N_("Speed of sound")},
                                 {"latency", N_("Latency")},
                                 {"polarity", N_("Polarity")},
                                 {"source", N_("Source filter")},
                                 {NULL}};

static const UrChoice hold_outs[] = {{"distant", N_("The most distant point")},
                                     {"pairs", N_("One pair in four")},
                                     {"speaker", N_("The last loudspeaker")},
                                     {"microphone", N_("The last microphone")},
                                     {"none", N_("Nothing")},
                                     {NULL}};

static const UrChoice planes[] = {{"xy", N_("Horizontal (x, y)")},
                                  {"xz", N_("Vertical (x, z)")},
                                  {"yz", N_("Vertical (y, z)")},
                                  {NULL}};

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
    {"inversion", "unexplained", UR_VALUE_REAL, UR_IN_SCENE(fit.unexplained_db), "none",
     N_("Unexplained sound"),
     N_("The power that the model lacks in each octave from 63 Hz to 8 kHz, against its own; "
        "calibration finds it."),
     "dB", -100, 60, .count = UR_BAND_COUNT, .none = "none"},

    {"inversion", "trust-time", UR_VALUE_REAL, UR_IN_SCENE(fit.trust_time), "off", N_("Trust time"),
     N_("How soon echoes stop being trusted in each octave from 63 Hz to 8 kHz; calibration finds "
        "it."),
     "s", 1e-4, 1000, .count = UR_BAND_COUNT, .none = "off"},

    {"source", "filter-frequencies", UR_VALUE_NUMBERS, UR_IN_SCENE(fit.source.frequencies), "",
     N_("Filter frequencies"), N_("Where the source's own filter is known; calibration finds it."),
     "Hz", 0, UR_MAX_RATE_HZ / 2.0},
    {"source", "filter-gain", UR_VALUE_NUMBERS, UR_IN_SCENE(fit.source.gain_db), "",
     N_("Filter gain"), N_("The source's gain at each of those frequencies."), "dB", -200, 200},
    {"source", "filter-phase", UR_VALUE_NUMBERS, UR_IN_SCENE(fit.source.phase), "",
     N_("Filter phase"), N_("The source's unwrapped phase at each of those frequencies."), "°",
     -1e6, 1e6},

    {"calibration", "lock", UR_VALUE_FLAGS, UR_IN_SCENE(fit.locks), "none", N_("Locked"),
     N_("What calibration must leave as it is."), .choices = locks},
    {"calibration", "hold-out", UR_VALUE_CHOICE, UR_IN_SCENE(fit.hold_out), "distant",
     N_("Leave out"), N_("These recordings take no part in the fit, and so can test it."),
     .choices = hold_outs},
    {"calibration", "wall-tolerance", UR_VALUE_REAL, UR_IN_SCENE(fit.wall_tolerance), "0.05",
     N_("Wall tolerance"), N_("How far each wall is likely to be from where the scene puts it."),
     "m", 1e-4, 1, 0.002, 0.5, true},
    {"calibration", "point-tolerance", UR_VALUE_REAL, UR_IN_SCENE(fit.point_tolerance), "0.02",
     N_("Point tolerance"),
     N_("How far loudspeakers and microphones are likely to be off, along each axis."), "m", 1e-4,
     1, 0.002, 0.2, true},
    {"calibration", "poor-fit", UR_VALUE_BOOLEAN, UR_IN_SCENE(fit.is_poor), "no", N_("Poor fit"),
     N_("The last calibration did not match the recordings.")},

    {"sweet-spot", "band", UR_VALUE_REAL, UR_IN_SCENE(fit.sweet_band), "100 2000", N_("Band"),
     N_("The sweet spot is scored between these two frequencies."), "Hz", 20, UR_MAX_RATE_HZ / 2.0,
     .count = 2},
    {"sweet-spot", "plane", UR_VALUE_CHOICE, UR_IN_SCENE(fit.sweet_plane), "xy", N_("Plane"),
     N_("The map shows a head that moves in this plane."), .choices = planes},
    {"sweet-spot", "reach", UR_VALUE_REAL, UR_IN_SCENE(fit.sweet_reach), "0.1", N_("Reach"),
     N_("How far the map reaches from the design point."), "m", 0.001, 10, 0.01, 0.5, true},
    {"sweet-spot", "drift", UR_VALUE_REAL, UR_IN_SCENE(fit.sweet_drift), "4",
     N_("Temperature drift"), N_("How far the air may warm or cool."), "K", 0.01, 40, 0.5, 20,
     true},
    {NULL},
};
