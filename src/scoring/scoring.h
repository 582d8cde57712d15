/* Plays filters through a truth and scores what comes out. */
#pragma once

#include "scoring/trial.h"

/* Scalar mode has a row for each pair that the truth has, by loudspeaker, then microphone. Matrix
 * mode has one for each microphone that it has every loudspeaker for. */
UrScore *ur_score_trial(const UrTrial *trial, const UrScoring *settings, size_t *row_count,
                        UrRowCurves **curves);
void ur_row_curves_free(UrRowCurves *curves, size_t row_count);

/* How many inputs' filters are transformed at a time in matrix mode. Without the truth's spectra,
 * memory is short and each block transforms the truth again. */
size_t ur_score_block_inputs(size_t inputs, bool has_spectra);
