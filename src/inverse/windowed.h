/* The paper's method (Lee, Goudeseune and Hasegawa-Johnson, 2011), in the steps that others use. */
#pragma once

#include "inverse/inverse.h"

/* Of a transform that holds the inverse of responses of one length, and filters of the other. */
size_t ur_inverse_size(size_t response_length, size_t filter_length);

/* The spectra of the responses times exp(-t / tau), with t from sample 0. NaN is no window. */
UrSpectra *ur_window_responses(const UrSignals *responses, double tau, size_t size);

/* Delays a circular inverse, and keeps the filters' length of it from time 0. */
UrSignals *ur_delay_and_truncate(const UrInverseInput *input, void *solved);
