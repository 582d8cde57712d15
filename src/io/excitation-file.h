/* Deconvolution from file to file, as the command line and the window both do it. */
#pragma once

#include "acoustics/deconvolve.h"

/* Resamples the excitation if its rate is not the recording's, and writes a float WAV. `seconds` is
 * as for ur_deconvolve, and `rate` as for ur_audio_read_at. Returns what was found and done, as
 * translated sentences; NULL on failure.
 */
char **ur_deconvolve_files(const char *recording_path, const char *excitation_path,
                           const char *output_path, double seconds, int rate,
                           const UrProgress *progress, GError **error);
