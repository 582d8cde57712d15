/* The steps around the solver in the paper's method. */
#pragma once

#include "inverse/spectra.h"

/* The spectra of the responses times exp(-t / tau), with t from sample 0. NaN is no window. */
UrSpectra *ur_window_responses(const UrSignals *responses, double tau, size_t size);

/* Delays a circular, non-causal inverse, and keeps `length` samples from time 0, at most half of
 * its own. With `overwrite`, the result is a reference to `inverse` itself. */
UrSignals *ur_delay_and_truncate(UrSignals *inverse, size_t delay, size_t length, bool overwrite);
