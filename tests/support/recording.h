/* Made-up recordings whose every arrival is known. */
#pragma once

#include "recordings/recordings.h"

/* Adds a pulse centred on `time` seconds, whose gain is `gain` up to about `cutoff_hz`. */
void ur_test_add_pulse(UrSignals *signals, size_t channel, double time, double gain,
                       double cutoff_hz);
void ur_test_add_noise(UrSignals *signals, double rms, guint32 seed);

/* Adds a direct sound at `time` and, from 3 ms later, echoes that decay by 60 dB in 0.3 s. The
 * seed fixes the echoes; all is limited to 3 kHz. */
void ur_test_add_response(UrSignals *signals, size_t channel, double time, double gain,
                          guint32 seed);

/* Writes a float WAV under ur_test_path, making its folder, and returns the path. */
const char *ur_test_save(const char *name, const UrSignals *signals);
/* One such response of 0.4 s in a file of its own. */
const char *ur_test_save_response(const char *name, int rate, double time, double gain,
                                  guint32 seed);

/* A 5 × 4 × 3 m room counted from a corner, with c = 343 m/s and up to four points of each kind. */
UrScene *ur_test_room(size_t speakers, size_t microphones, int rate);
/* In that room, in seconds; points count from 0. */
double ur_test_arrival(size_t speaker, size_t microphone);
/* That room as a table of positions. */
char *ur_test_room_table(size_t speakers, size_t microphones);

/* Adds a file to a pair's measurement, making that if need be. */
UrMeasurement *ur_test_measure(UrScene *scene, size_t speaker, size_t microphone, const char *path);

/* Whether one of the sentences, which end with NULL, contains `part`. */
bool ur_test_mentions(char *const *sentences, const char *part);

/* With a fresh cache; it must succeed. */
UrRecordings *ur_test_prepare(const UrScene *scene);
