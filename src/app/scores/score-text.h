/* Scores as the window writes them. No GTK. */
#pragma once

#include "study/score.h"

/* With the user's decimal mark and a true minus sign; a dash for NaN. */
char *ur_score_text(double value, int decimals, bool with_plus);

/* By its name in JSON. It must exist. */
const UrScoreField *ur_score_field_named(const char *name);
