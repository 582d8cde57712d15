/* What the chosen loudspeaker and microphone stand for in a result, and how figures name it. */
#pragma once

#include "panes/pane.h"

/* The chosen pair's channel in the responses. */
size_t ur_pane_pair(const UrPaneInput *input);
/* The filters' input: the microphone's, its nearest listener's or the loudspeaker's. A support has
 * none, so it shows its part in the first. */
size_t ur_pane_filter_input(const UrPaneInput *input);
/* That input's row at the microphone, or else as predicted for the nearest listener; or -1. */
int ur_pane_row(const UrPaneInput *input);

/* If the chosen pair or row has no response, these set the figure's message and return false or
 * -1. */
bool ur_pane_require_pair(UrFigure *figure, const UrPaneInput *input);
int ur_pane_require_row(UrFigure *figure, const UrPaneInput *input);

/* The same choice in the pinned result. False if there is nothing to compare with. */
bool ur_pane_pinned(const UrPaneInput *input, UrPaneInput *pinned);
const char *ur_pinned_label(const UrPaneInput *input);

void ur_figure_describe_pair(UrFigure *figure, const UrPaneInput *input);
/* The chosen row, and then the settings of the inversion. */
void ur_figure_describe_filter(UrFigure *figure, const UrPaneInput *input);
/* Notes what the chosen row, which must exist, was scored on. */
void ur_figure_note_row(UrFigure *figure, const UrPaneInput *input);
