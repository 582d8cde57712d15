/* For the tests of rendering, exporting and measuring. */
#pragma once

#include <json-glib/json-glib.h>

#include "scene/scene.h"
#include "support/support.h"

/* White noise between ±`amplitude`. */
UrSignals *ur_test_white_noise(size_t channels, size_t length, int rate, double amplitude);

/* The plain sum in double precision. `filters` has channel = output * inputs + input. */
UrSignals *ur_test_filter_plainly(const UrSignals *filters, const UrSignals *input);

/* The worst channel's ur_test_error_db, over the length of `got`. */
double ur_test_worst_error_db(const UrSignals *got, const UrSignals *expected);

/* A small room in matrix mode at 8 kHz, saved as scene.unroom in the test's folder. */
UrScene *ur_test_matrix_scene(size_t speakers, size_t microphones, int length);

/* The same room with the causal inverse, and an input for each of these comma-separated names. */
UrScene *ur_test_surround_scene(const char *names, int length);

UrSignals *ur_test_pick_channels(const UrSignals *signals, const size_t *channels, size_t count);

UrSignals *ur_test_load_audio(const char *name);
void ur_test_save_audio(const char *name, const UrSignals *signals);

/* Asserts that the run succeeded and printed a JSON object. Clears the run. */
JsonObject *ur_test_run_json(UrTestRun run);
/* Asserts the status, and that standard error holds `message`. Clears the run. */
void ur_test_expect_run(UrTestRun run, int status, const char *message);

/* Skips the test, and returns false, if the program is not installed. */
bool ur_test_needs_program(const char *name);
/* Runs a shell command in the test's folder, which is also its home. */
UrTestRun ur_test_shell(const char *command);

/* Interleaved floats with no header. */
void ur_test_save_raw(const char *name, const UrSignals *signals);
UrSignals *ur_test_load_raw(const char *name, size_t channels, int rate);
