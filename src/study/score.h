/* The names of the scores. */
#pragma once

#include "scoring/score.h"

/* One table serves JSON, CSV, the terminal, the window and the report. */
typedef struct {
    const char *name;  /* in JSON and CSV */
    const char *label; /* untranslated, short */
    const char *help;  /* untranslated, one sentence */
    const char *unit;
    int decimals;
    int better; /* +1 if more is better, -1 if less is, 0 if neither */
    size_t offset;
} UrScoreField;

/* The headline, clarity gain, comes first. */
const UrScoreField *ur_score_fields(size_t *count);

static inline double ur_score_value(const UrScore *score, const UrScoreField *field)
{
    return *(const double *)((const char *)score + field->offset);
}

/* Each field's mean over the rows that have it. It names no point, and has the last basis, in
 * UrBasis's order, that any row has. */
UrScore ur_score_mean(const UrScore *scores, size_t count);
/* The same into a row that keeps its names. */
void ur_score_average(UrScore *mean, const UrScore *scores, size_t count);
