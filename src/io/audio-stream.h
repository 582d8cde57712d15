/* Reads an audio file of any length, a block at a time. Every error names the file. */
#pragma once

#include "io/audio-file.h"

typedef struct UrAudioStream UrAudioStream;

/* Fails as ur_audio_probe does, and on a rate outside core/limits.h. */
UrAudioStream *ur_audio_stream_open(const char *path, UrAudioInfo *info, GError **error);
/* Fills `block`, which has the file's channels, with silence past the end. `count` gets how many
 * samples came from the file. Fails on a damaged file, or a sample that is not finite. */
bool ur_audio_stream_read(UrAudioStream *stream, UrSignals *block, size_t *count, GError **error);
void ur_audio_stream_free(UrAudioStream *stream);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(UrAudioStream, ur_audio_stream_free)
