/* Plays filters through a truth and scores what comes out. */
#pragma once

#include "inverse/solve.h"
#include "scoring/trial.h"

/* For filters with an input for each microphone, due there at sample `delay`. Scalar mode has a row
 * for each pair that the truth has, by loudspeaker, then microphone. Matrix mode has one for each
 * microphone that it has every loudspeaker for. */
UrScore *ur_score_trial(const UrTrial *trial, const UrScoring *settings, UrMode mode, size_t delay,
                        size_t *row_count, UrRowCurves **curves);
/* Fills in rows that already say what is played. None is summed, and none gets a separation. */
void ur_score_rows(const UrTrial *trial, const UrScoring *settings, UrScore *rows,
                   UrRowCurves *curves, size_t count);
/* Adds the energy that `microphone` gets from each input, up to a constant factor. */
void ur_add_heard_energies(const UrTrial *trial, size_t microphone, double *by_input);
void ur_row_curves_clear(UrRowCurves *curves);

/* How many inputs' filters are transformed at a time in matrix mode. Without the truth's spectra,
 * memory is short and each block transforms the truth again. */
size_t ur_score_block_inputs(size_t inputs, bool has_spectra);
