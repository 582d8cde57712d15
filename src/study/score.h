/* The scores of one pair (scalar mode) or one control point (matrix mode).
 * docs/method.md defines them. A score that the signals cannot support is NaN. */
#pragma once

#include <stddef.h>

enum { UR_REMAINDER_COUNT = 3 }; /* 10, 20 and 60 dB */

typedef struct {
    int speaker; /* from 0; -1 in matrix mode */
    int microphone;
    double matched_dr_db, matched_dr_early_db;
    double dr_db, dr_early_db; /* the paper's, which move with the filter's gain */
    double colouration_db;
    double pre_echo_db;
    double effort_db;
    double separation_db; /* matrix mode with several points only */
    double remainder_before_s[UR_REMAINDER_COUNT], remainder_after_s[UR_REMAINDER_COUNT];
} UrScore;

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

/* The headline, matched DR, comes first. */
const UrScoreField *ur_score_fields(size_t *count);

static inline double ur_score_value(const UrScore *score, const UrScoreField *field)
{
    return *(const double *)((const char *)score + field->offset);
}

/* Each field's mean over the rows that have it. `speaker` and `microphone` are -1. */
UrScore ur_score_mean(const UrScore *scores, size_t count);
