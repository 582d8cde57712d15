/* Plays filters through a truth and scores what comes out. */
#pragma once

#include "study/result.h"

/* For filters and a truth from anywhere, such as a head that has moved. The scene gives the
 * counts, mode, delay, times and band. Returns `row_count` rows, ordered as in UrResult. */
UrScore *ur_score_filters(const UrScene *scene, const UrSignals *filters, const UrTruth *truth,
                          size_t *row_count);

/* The pipeline's last stage. From the result's scene, filters, truth and truth_spectra, fills in
 * its filter_spectra, outputs, scores and curves. */
void ur_score_result(UrResult *result);

/* The transform size that holds a truth convolved with a filter. */
size_t ur_score_transform_size(const UrTruth *truth, size_t filter_length);
