/* Recordings and their conditioning. */
#include "scene/keys.h"

#define IN_MEASUREMENT(member) offsetof(UrMeasurement, member)

static const UrChoice alignments[] = {{"common", N_("One latency for all")},
                                      {"each", N_("Each response")},
                                      {"none", N_("None")},
                                      {"speaker", N_("One latency for each loudspeaker")},
                                      {"microphone", N_("One latency for each microphone")},
                                      {NULL}};
static const UrChoice polarities[] = {
    {"normal", N_("Normal")}, {"reversed", N_("Reversed")}, {NULL}};

const UrParameter ur_measurement_keys[] = {
    {"evaluation", "align", UR_VALUE_CHOICE, UR_IN_SCENE(recordings.conditioning.align), RECORDINGS,
     "common", N_("Alignment"), N_("How the recording chain's latency is found and removed."),
     .choices = alignments},
    {"evaluation", "latency", UR_VALUE_REAL, UR_IN_SCENE(recordings.conditioning.latency),
     RECORDINGS, "auto", N_("Latency"), N_("The time of emission in all recordings."), "s", -60, 60,
     .none = "auto"},
    {"evaluation", "file-rate", UR_VALUE_INTEGER, UR_IN_SCENE(recordings.conditioning.file_rate),
     RECORDINGS, "none", N_("Rate of the files"),
     N_("The sample rate of recordings that hold none."), "Hz", UR_MIN_RATE_HZ, UR_MAX_RATE_HZ,
     .none = "none"},

    {"source", "pulse", UR_VALUE_PATHS, UR_IN_SCENE(recordings.conditioning.pulse_files),
     RECORDINGS, "", N_("Source pulse"), N_("Anechoic recordings of the source.")},
    {"source", "angles", UR_VALUE_NUMBERS, UR_IN_SCENE(recordings.conditioning.pulse_angles),
     RECORDINGS, "", N_("Angles"), N_("The direction of each of those recordings."), "°", -360,
     360},

    {"measurement", "speaker", UR_VALUE_INTEGER, IN_MEASUREMENT(speaker), RECORDINGS, NULL,
     N_("Loudspeaker"), N_("The number of the loudspeaker that played."), NULL, 1, UR_MAX_POINTS},
    {"measurement", "microphone", UR_VALUE_INTEGER, IN_MEASUREMENT(microphone), RECORDINGS, NULL,
     N_("Microphone"), N_("The number of the microphone that recorded."), NULL, 1, UR_MAX_POINTS},
    {"measurement", "file", UR_VALUE_PATHS, IN_MEASUREMENT(files), RECORDINGS, NULL, N_("File"),
     N_("The recording; several are averaged.")},
    {"measurement", "channel", UR_VALUE_INTEGER, IN_MEASUREMENT(channel), RECORDINGS, "1",
     N_("Channel"), N_("Which channel of the file holds this pair."), NULL, 1,
     UR_MAX_SOFA_RESPONSES},
    {"measurement", "gain", UR_VALUE_REAL, IN_MEASUREMENT(gain_db), RECORDINGS, "0", N_("Gain"),
     N_("Evens out microphones of different sensitivity."), "dB", -200, 200},
    {"measurement", "polarity", UR_VALUE_CHOICE, IN_MEASUREMENT(polarity), RECORDINGS, "normal",
     N_("Polarity"), N_("Whether this channel is wired the other way round."),
     .choices = polarities},
    {"measurement", "latency", UR_VALUE_REAL, IN_MEASUREMENT(latency), RECORDINGS, "auto",
     N_("Latency"), N_("The time of emission in this recording."), "s", -60, 60, .none = "auto"},
    {"measurement", "keep-outliers", UR_VALUE_BOOLEAN, IN_MEASUREMENT(keep_outliers), RECORDINGS,
     "false", N_("Keep outliers"),
     N_("Whether shots that are unlike the others stay in the average.")},
    {"measurement", "fitted", UR_VALUE_BOOLEAN, IN_MEASUREMENT(is_fitted), SCORE, "no",
     N_("Fitted"),
     N_("Calibration fitted the model to this recording, so it flatters the model's filters.")},
    {NULL},
};
