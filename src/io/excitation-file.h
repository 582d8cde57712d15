/* Deconvolution from file to file, as the command line and the window both do it. */
#pragma once

#include "sweeps/responses.h"

typedef struct {
    const char *recording;
    const char *excitation; /* NULL to use a loopback channel, or to estimate the sweep */
    int rate;               /* as for ur_audio_read_at */
    UrSweepOptions options;
} UrDeconvolution;

/* Reads the files, and resamples the excitation if its rate is not the recording's. `notes` and
 * `warnings` gain translated sentences on the recording as a whole. */
bool ur_deconvolution_run(const UrDeconvolution *job, UrSweepResponses *result, GStrvBuilder *notes,
                          GStrvBuilder *warnings, GError **error);

/* Runs it, and writes the first sweep's response as a float WAV. Further ones go beside that, as
 * NAME-2.wav and so on, and replace no file. */
bool ur_deconvolution_save(const UrDeconvolution *job, const char *output_path, GStrvBuilder *notes,
                           GStrvBuilder *warnings, GError **error);

/* The same in short, with `seconds` as the length. Returns the notes and then the warnings; NULL on
 * failure. */
char **ur_deconvolve_files(const char *recording_path, const char *excitation_path,
                           const char *output_path, double seconds, int rate,
                           const UrProgress *progress, GError **error);

/* Whether writing there would lose nothing: there is no file, or one with these very samples. */
bool ur_is_free_for(const char *path, const UrSignals *signals);
