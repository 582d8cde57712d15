/* The whole search. A waveform's misfit has a trough at every wavelength, so the search starts with
 * a few cycles of each band, where only one trough is near, and looks further as the model
 * improves. */
#pragma once

#include "calibrate/problem.h"

/* Moves the problem's values. Unless the source is locked, also finds `source`, with a peak of
 * 0 dB. Reports progress from 0 to `share`, and fails only when cancelled. */
bool ur_search(UrProblem *problem, UrSourceFilter *source, double share, GError **error);
