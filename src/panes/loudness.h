/* Before and after at equal loudness: with the same mean level over the scored octaves, so that a
 * filter cannot look better by being louder or quieter. */
#pragma once

#include "panes/pane.h"

/* The factor for a row's filtered sound, when its own input is fed alone. */
double ur_equal_loudness(const UrScore *row);

/* A row's ur_trial_after against time, with the gain that matches ur_trial_before. Its direct sound
 * is due at 0 s. */
UrSeries *ur_series_after(const UrResult *result, size_t row);

void ur_figure_note_loudness(UrFigure *figure, const UrScore *row);
