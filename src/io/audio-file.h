/* Audio files, through libsndfile and io/audio-foreign.h. Every error names the file. */
#pragma once

#include "core/error.h"
#include "core/limits.h"
#include "core/signals.h"

#define UR_AUDIO_SUFFIXES                                                                          \
    "wav wave w64 rf64 bwf flac aif aiff aifc caf au ogg oga opus mp3 m4a mp4 3gp aac webm npy "   \
    "npz mat pcm dbl sofa"

typedef struct {
    size_t channels;
    size_t length; /* that the file holds, whatever its header says */
    int rate;
    bool is_float;     /* so a sample at 1.0 is not a sign of clipping */
    bool is_truncated; /* samples that the header promises are missing, or cannot be decoded */
    double start; /* s from the timing reference to the first sample; 0 if the file does not say */
    bool lacks_rate; /* `rate` is the one that was given */
} UrAudioInfo;

/* Decodes the file only if its header gives no length. Fails on a missing, unreadable or non-audio
 * file. */
bool ur_audio_probe(const char *path, UrAudioInfo *info, GError **error);

/* Also fails past UR_MAX_TOTAL_SAMPLES or UR_MAX_RATE_HZ. Samples are as stored, NaN included;
 * a file may hold none. `info` may be NULL. */
UrSignals *ur_audio_read(const char *path, UrAudioInfo *info, GError **error);

/* The same two, with the `rate` of a file that holds none, or 0. Without one, such a file fails
 * with UR_ERROR_NO_RATE. */
bool ur_audio_probe_at(const char *path, int rate, UrAudioInfo *info, GError **error);
UrSignals *ur_audio_read_at(const char *path, int rate, UrAudioInfo *info, GError **error);

/* Whether so many samples may be loaded. An error gives only the cause. */
bool ur_audio_check_limits(const UrAudioInfo *info, GError **error);

/* Whether the file is a response that was exported as text. */
bool ur_is_audio_text(const char *path);

/* Reads a block at a time, and what libsndfile knows with no limits. */
typedef struct UrAudioReader UrAudioReader;

UrAudioReader *ur_audio_reader_new(const char *path, int rate, UrAudioInfo *info, GError **error);
/* Returns how many samples of each channel it filled in: less than the block only at the end. */
size_t ur_audio_reader_read(UrAudioReader *reader, UrSignals *block);
void ur_audio_reader_free(UrAudioReader *reader);

/* A float WAV, unnormalised, written atomically. */
bool ur_audio_write(const char *path, const UrSignals *signals, GError **error);

/* The same, a block at a time. Past 4 GiB, judging by `expected_length`, the file is RF64. */
typedef struct UrAudioWriter UrAudioWriter;

UrAudioWriter *ur_audio_writer_new(const char *path, size_t channels, int rate,
                                   size_t expected_length, GError **error);
/* Appends the first `length` samples of each channel. */
bool ur_audio_writer_append(UrAudioWriter *writer, const UrSignals *block, size_t length,
                            GError **error);
bool ur_audio_writer_commit(UrAudioWriter *writer, GError **error);
/* Discards what was not committed. */
void ur_audio_writer_free(UrAudioWriter *writer);

/* Held around every sf_open, since libsndfile keeps the cause of a failure in a global. */
extern GMutex ur_sndfile_open_lock;

G_DEFINE_AUTOPTR_CLEANUP_FUNC(UrAudioWriter, ur_audio_writer_free)
G_DEFINE_AUTOPTR_CLEANUP_FUNC(UrAudioReader, ur_audio_reader_free)
