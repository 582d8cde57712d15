/* Plays filters through a truth and scores what comes out. */
#pragma once

#include "study/result.h"

/* For filters and a truth from anywhere, such as a head that has moved. The scene gives the
 * counts, mode, delay, times and band. Returns `row_count` rows, ordered as in UrResult. */
UrScore *ur_score_filters(const UrScene *scene, const UrSignals *filters, const UrTruth *truth,
                          size_t *row_count);

/* The pipeline's last stage. From the result's scene, filters and truth, fills in its scores and
 * curves. */
void ur_score_result(UrResult *result);

/* How many inputs' filters are transformed at a time in matrix mode. Without the truth's spectra,
 * memory is short and each block transforms the truth again. */
size_t ur_score_block_inputs(size_t inputs, bool has_spectra);
