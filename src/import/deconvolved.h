/* One response that an import made from a raw recording. Shared by reference. */
#pragma once

#include "core/bands.h"
#include "core/signals.h"

typedef struct {
    char *recording;  /* the raw file's name in the plan; UTF-8 */
    char *excitation; /* the name of the file that it was divided by, or NULL */
    char *name;       /* the response's own, as in the plan's files */
    char *path;
    UrSignals *response;
    double peak_to_noise_db;
    double distortion[UR_BAND_COUNT]; /* shares; NaN where unknown */
    /* Translated sentences, NULL-terminated. A recording's first response has those on all of it.
     */
    char **notes, **warnings;
} UrDeconvolvedFile;

UrDeconvolvedFile *ur_deconvolved_file_new(void);
/* Its peak-to-noise ratio and distortion as translated sentences. Free with g_strfreev. */
char **ur_deconvolved_file_describe(const UrDeconvolvedFile *file);

/* The name for one of a recording's responses. "room-FL,FR.flac" gives "room-FL.wav" and
 * "room-FR.wav"; a name with no such list gains "-speaker1" and so on. All count from 0. */
char *ur_response_name(const char *recording, size_t speaker, size_t speakers, size_t shot);
/* How many loudspeakers the name lists; 1 if it has no list. */
size_t ur_count_named_speakers(const char *recording);

UR_DEFINE_SHARED(UrDeconvolvedFile, ur_deconvolved_file)
