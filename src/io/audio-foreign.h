/* Samples in files that libsndfile does not read, which are decoded whole. */
#pragma once

#include "core/error.h"
#include "core/signals.h"

typedef struct {
    UrSignals *signals; /* its rate is 0 if the file holds none */
    double start;       /* as in UrAudioInfo */
    bool is_float, is_truncated;
} UrDecoded;

typedef enum {
    UR_FORMAT_SNDFILE, /* or no audio at all */
    UR_FORMAT_FFMPEG,
    UR_FORMAT_REW,
    UR_FORMAT_NPY,
    UR_FORMAT_NPZ,
    UR_FORMAT_MATLAB,
    UR_FORMAT_SOFA,
    UR_FORMAT_RAW,
} UrAudioFormat;

/* By the file's first bytes, or else its suffix. */
UrAudioFormat ur_audio_format(int descriptor, const char *path);

/* For the formats from UR_FORMAT_REW on. An error gives only the cause. */
bool ur_audio_decode(UrAudioFormat format, int descriptor, const char *path, UrDecoded *decoded,
                     GError **error);
