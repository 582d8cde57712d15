/* The room, what stands in it, and how it is sampled. */
#include "scene/channels.h"
#include "scene/keys.h"
#include "scene/patterns.h"

/* Far enough for a surveyor's frame, near enough to keep positions exact to a nanometre. */
#define FARTHEST_M 1e7

static const UrChoice published[] = {
    {"none", N_("None")}, {"paper", N_("Lee, Goudeseune and Hasegawa-Johnson")}, {NULL}};
static const UrChoice origins[] = {{"centre", N_("Centre")}, {"corner", N_("Corner")}, {NULL}};
static const UrChoice roles[] = {{"main", N_("Main")}, {"support", N_("Support")}, {NULL}};

/* clang-format off */
#define POINT_ROWS(section)                                                                        \
    {section, "position", UR_VALUE_REAL, offsetof(UrPoint, position), POINTS, NULL,                \
     N_("Position"), N_("Where it stands: x, y and z."), "m", -FARTHEST_M, FARTHEST_M, .count = 3},\
    {section, "name", UR_VALUE_TEXT, offsetof(UrPoint, name), NOTHING, "", N_("Name"),             \
     N_("What figures call it.")},                                                                 \
    {section, "placeholder", UR_VALUE_REAL, offsetof(UrPoint, placeholder), NOTHING, "none",       \
     N_("Placeholder"),                                                                            \
     N_("The position that the import made up; Unroom warns while the point stands there."), "m",  \
     -FARTHEST_M, FARTHEST_M, .count = 3, .none = "none"}

#define PATTERN_ROWS(section, feeds, patterns, usual_aim, faced)                                   \
    {section, "pattern", UR_VALUE_PATHS, offsetof(UrPoint, pattern), feeds, "omni", N_("Pattern"), \
     N_("How it depends on direction: a name, a file, or the coefficients of a polynomial in the " \
        "cosine of the angle from the aim."), NULL, -1000, 1000,                                   \
     .count = UR_MAX_PATTERN_ORDER + 1, .choices = (patterns)},                                    \
    {section, "pattern-channel", UR_VALUE_INTEGER, offsetof(UrPoint, pattern_channel), feeds, "1", \
     N_("Pattern channel"),                                                                        \
     N_("Which ear, 1 for the left and 2 for the right, or which Ambisonic channel."), NULL, 1,    \
     UR_MAX_SET},                                                                                  \
    {section, "aim", UR_VALUE_REAL, offsetof(UrPoint, aim), feeds, usual_aim, N_("Aim"),           \
     N_("Where it faces: azimuth from +x towards +y, and elevation."), "°", -360, 360, .count = 2, \
     .none = (faced)}
/* clang-format on */

const UrParameter ur_room_keys[] = {
    {"unroom", "format", UR_VALUE_INTEGER, UR_IN_SCENE(format), NOTHING,
     G_STRINGIFY(UR_SCENE_FORMAT), N_("Format"), N_("The version of the scene file."), NULL, 1,
     UR_SCENE_FORMAT},
    {"unroom", "title", UR_VALUE_TEXT, UR_IN_SCENE(title), NOTHING, "", N_("Title"),
     N_("What the report calls this scene.")},
    {"unroom", "published", UR_VALUE_CHOICE, UR_IN_SCENE(published), NOTHING, "none",
     N_("Published results"), N_("Whose published tables can be shown beside the scores."),
     .choices = published},

    {"room", "size", UR_VALUE_REAL, UR_IN_SCENE(room.size), ROOMS, NULL, N_("Size"),
     N_("The inside of the room along x, y and z (the height)."), "m", UR_MIN_ROOM_M, UR_MAX_ROOM_M,
     .count = 3},
    {"room", "origin", UR_VALUE_CHOICE, UR_IN_SCENE(room.origin), POINTS, "centre", N_("Origin"),
     N_("Whether positions count from the room's centre or from the low corner of its floor."),
     .choices = origins},
    {"room", "offset", UR_VALUE_REAL, UR_IN_SCENE(room.offset), POINTS, "0 0 0", N_("Offset"),
     N_("Where that origin lies in the frame of the positions."), "m", -FARTHEST_M, FARTHEST_M,
     .count = 3},
    {"room", "absorption", UR_VALUE_WALLS, UR_IN_SCENE(room.walls.absorption), MODEL, "0.0407",
     N_("Absorption"), N_("The share of a sound's energy that a wall takes at each reflection."),
     NULL, 0, 1, 0.005, 0.9, true},
    UR_WALL_BAND_ROWS("walls", room.walls, MODEL),

    {"guessed", "size", UR_VALUE_REAL, UR_IN_SCENE(guessed.size), NOTHING, "none",
     N_("Guessed size"),
     N_("The size that the import made up; Unroom warns while the room has it."), "m",
     UR_MIN_ROOM_M, UR_MAX_ROOM_M, .count = 3, .none = "none"},
    {"guessed", "absorption", UR_VALUE_REAL, UR_IN_SCENE(guessed.absorption), NOTHING, "none",
     N_("Guessed absorption"),
     N_("The absorption that the import made up; Unroom warns while every wall has it."), NULL, 0,
     1, .none = "none"},
    {"guessed", "pairs", UR_VALUE_BOOLEAN, UR_IN_SCENE(guessed.pairs), NOTHING, "no",
     N_("Guessed pairs"),
     N_("The import had to guess which recording belongs to which points; turn this off once you "
        "have checked.")},

    {"air", "temperature", UR_VALUE_REAL, UR_IN_SCENE(room.air.temperature), ROOMS, "24.4",
     N_("Temperature"), N_("Warmer air carries sound faster, by about 0.6 m/s for each degree."),
     "°C", -40, 60, 10, 35},
    {"air", "humidity", UR_VALUE_REAL, UR_IN_SCENE(room.air.humidity), ROOMS, "37.5",
     N_("Humidity"),
     N_("Relative humidity changes the speed of sound a little, and the air's absorption a lot."),
     "%", 0, 100, 0, 100},
    {"air", "pressure", UR_VALUE_REAL, UR_IN_SCENE(room.air.pressure), ROOMS, "101.325",
     N_("Pressure"), N_("Air pressure; 101.325 kPa is normal at sea level."), "kPa", 50, 120},
    {"air", "speed", UR_VALUE_REAL, UR_IN_SCENE(room.speed), ROOMS, "auto", N_("Speed of sound"),
     N_("Overrides the speed that follows from temperature, humidity and pressure."), "m/s", 50,
     6000, 330, 360, .none = "auto"},
    {"air", "absorbs", UR_VALUE_BOOLEAN, UR_IN_SCENE(room.air_absorbs), MODEL, "no",
     N_("Air absorption"),
     N_("Lets the air dull high frequencies with distance, after ISO 9613-1.")},

    POINT_ROWS("speaker"),
    PATTERN_ROWS("speaker", POINTS, ur_speaker_patterns, "listener", "listener"),
    {"speaker", "directivity", UR_VALUE_REAL, offsetof(UrPoint, directivity), POINTS, "auto",
     N_("Directivity"),
     N_("The two-way loudspeaker’s directivity index in each octave from 63 Hz to 8 kHz."), "dB", 0,
     UR_MAX_DIRECTIVITY_DB, .count = UR_BAND_COUNT, .none = "auto"},
    {"speaker", "filter", UR_VALUE_PATHS, offsetof(UrPoint, filter), POINTS, "",
     N_("Frequency response"),
     N_("A file of this loudspeaker’s own frequency response, which the model takes on.")},
    {"speaker", "role", UR_VALUE_CHOICE, offsetof(UrPoint, role), SOLVE, "main", N_("Role"),
     N_("A support has no input of its own, and only helps the other loudspeakers."),
     .choices = roles, .methods = CAUSAL},
    {"speaker", "band", UR_VALUE_REAL, offsetof(UrPoint, band), SOLVE, "auto", N_("Support band"),
     N_("Where it may help with other loudspeakers’ inputs; automatic is 20 to 700 Hz, or "
        "everywhere if the inputs are listeners."),
     "Hz", 0, UR_MAX_RATE_HZ / 2.0, .count = 2, .none = "auto", .methods = CAUSAL},
    {"speaker", "channel", UR_VALUE_CHOICE, offsetof(UrPoint, channel), NOTHING, "auto",
     N_("Channel"), N_("The sound card’s channel that exports send it to."),
     .choices = ur_channel_choices},
    POINT_ROWS("microphone"),
    PATTERN_ROWS("microphone", POINTS, ur_receiver_patterns, "0 0", "speakers"),
    {"microphone", "calibration", UR_VALUE_PATHS, offsetof(UrPoint, calibration), RECORDINGS, "",
     N_("Calibration file"),
     N_("The microphone’s own frequency response, which is taken out of its recordings.")},
    {"listener", "position", UR_VALUE_REAL, offsetof(UrPoint, position), PREPARE, NULL,
     N_("Position"), N_("Where it stands: x, y and z."), "m", -FARTHEST_M, FARTHEST_M, .count = 3,
     .methods = CAUSAL},
    {"listener", "name", UR_VALUE_TEXT, offsetof(UrPoint, name), NOTHING, "", N_("Name"),
     N_("What figures call it.")},
    PATTERN_ROWS("listener", PREPARE, ur_receiver_patterns, "0 0", "speakers"),
    {"listener", "radius", UR_VALUE_REAL, offsetof(UrPoint, radius), PREPARE, "0.1", N_("Radius"),
     N_("The filters should hold throughout this distance from the listener."), "m", 0, 5, 0, 0.5,
     .methods = CAUSAL},

    {"simulation", "rate", UR_VALUE_INTEGER, UR_IN_SCENE(simulation.rate), ROOMS, "44100",
     N_("Sample rate"),
     N_("The rate of the responses and filters; recordings are resampled to it."), "Hz",
     UR_MIN_RATE_HZ, UR_MAX_RATE_HZ},
    {"simulation", "length", UR_VALUE_INTEGER, UR_IN_SCENE(simulation.length),
     SIMULATIONS | PREPARE, "65536", N_("Length"),
     N_("Every echo that arrives within this many samples is simulated."), N_("samples"),
     UR_MIN_LENGTH, UR_MAX_LENGTH},
    {"simulation", "highpass", UR_VALUE_REAL, UR_IN_SCENE(simulation.highpass), SIMULATIONS, "20",
     N_("High-pass"), N_("Removes the slow offset that image sources build up; 0 turns it off."),
     "Hz", 0, 20000, 0, 200},
    {NULL},
};
