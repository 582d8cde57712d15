/* Reads audio of any length that is to be filtered, where one bad sample would spoil the rest. */
#pragma once

#include "io/audio-file.h"

/* Also fails on an empty file, and on a rate outside core/limits.h. */
UrAudioReader *ur_audio_stream_open(const char *path, UrAudioInfo *info, GError **error);

/* Fills `block`, with silence past the end; `count` gets how many samples came from the file.
 * Fails, naming `path`, on a sample that is not finite. */
bool ur_audio_stream_read(UrAudioReader *reader, const char *path, UrSignals *block, size_t *count,
                          GError **error);
