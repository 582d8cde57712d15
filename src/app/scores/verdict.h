/* A result in words. All is translated. No GTK. */
#pragma once

#include "study/result.h"

typedef enum { UR_TONE_NEUTRAL, UR_TONE_GOOD, UR_TONE_DOUBTFUL, UR_TONE_BAD } UrVerdictTone;

typedef struct {
    UrVerdictTone tone;
    const char *sentence;
} UrHeadlineVerdict;

/* Whether the filter helps, from matched DR and colouration. */
UrHeadlineVerdict ur_verdict(const UrScore *mean);
/* What the scores were taken against, and how far that can be believed. */
const char *ur_verdict_basis(UrAgainst against);

/* With the user's decimal mark and a true minus sign; a dash for NaN. */
char *ur_score_text(double value, int decimals, bool with_plus);
