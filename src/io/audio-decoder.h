/* Opens a file in libsndfile so that it decodes to the end, whatever length the header gives. */
#pragma once

#include <sndfile.h>

#include "core/error.h"

typedef struct UrAudioDecoder UrAudioDecoder;

/* `format->frames` is the length that the file holds. To find it may take a pass of decoding. */
UrAudioDecoder *ur_audio_decoder_new(const char *path, SF_INFO *format, bool *is_truncated,
                                     GError **error);
/* Interleaved. Returns how many frames it read, and 0 at the end. */
size_t ur_audio_decoder_read(UrAudioDecoder *decoder, float *frames, size_t count);
void ur_audio_decoder_free(UrAudioDecoder *decoder);

/* Held around every sf_open, since libsndfile keeps the cause of a failure in a global. */
extern GMutex ur_sndfile_open_lock;

G_DEFINE_AUTOPTR_CLEANUP_FUNC(UrAudioDecoder, ur_audio_decoder_free)
