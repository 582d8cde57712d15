/* The steps around the solver in the paper's method. */
#pragma once

#include "inverse/spectra.h"

/* The spectra of the responses times exp(-t / tau), with t from sample 0. NaN is no window. */
UrSpectra *ur_window_responses(const UrSignals *responses, double tau, size_t size);

/* Delays a circular, non-causal inverse, and keeps `length` samples from time 0. */
UrSignals *ur_delay_and_truncate(const UrSignals *inverse, size_t delay, size_t length);
