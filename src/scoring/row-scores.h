/* The scores of one row, from the signals that it compares. */
#pragma once

#include "scoring/trial.h"

enum { UR_MOST_THIRDS = 64 };

/* What the rows of one trial share. */
typedef struct {
    const UrTrial *trial;
    UrRoomPaths *whole_band; /* the truth before its band is limited; NULL with no band */
    UrOctaveSet octaves;
    ptrdiff_t half, early; /* T_min and T, in samples */
    size_t third_count;
    size_t third_edges[UR_MOST_THIRDS + 1]; /* bins */
} UrScorer;

UrScorer ur_scorer(const UrTrial *trial, const UrScoring *settings);
void ur_scorer_clear(UrScorer *scorer);

/* All that follows from the row's own input, which is `input` of `filters`. It destroys `heard`,
 * the spectrum at the row's microphone. A summed row still lacks the paper's scores and curves. */
void ur_score_own_input(const UrScorer *scorer, const UrSpectra *filters, size_t input,
                        float complex *heard, UrScore *row, UrRowCurves *curves);
/* Those, from the spectrum of all inputs together, whose memory it takes over. */
void ur_score_sum(const UrScorer *scorer, UrSpectra *sum, UrScore *row, UrRowCurves *curves);

/* NaN where the ratio is 0 or has no value. */
double ur_ratio_db(double numerator, double denominator);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(UrScorer, ur_scorer_clear)
