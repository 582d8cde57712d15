/* What was found in a raw recording, as translated sentences. */
#pragma once

#include "sweeps/responses.h"

/* Fails, naming the cause, unless the status is UR_DECONVOLVE_DONE. */
bool ur_deconvolve_check(UrDeconvolveStatus status, const UrProgress *progress, GError **error);

/* `notes` gain what was found and done, and `warnings` what needs the user's attention. */
void ur_describe_sweeps(const UrSweepResponses *result, GStrvBuilder *notes,
                        GStrvBuilder *warnings);
/* The same for the sweep of that index alone, but without the figures of its distortion. */
void ur_describe_sweep(const UrSweepResponses *result, size_t index, GStrvBuilder *notes,
                       GStrvBuilder *warnings);

/* That sweep's distortion in each octave; NULL if a fault of the recording falsifies it. */
const double *ur_trusted_distortion(const UrSweepResponses *result, size_t index);
/* In per cent; NULL if it is unknown, or too small for a figure. */
char *ur_distortion_text(double share);
/* `shares` may be NULL. */
void ur_describe_distortion(const double *shares, GStrvBuilder *notes);
