/* Compares what an audio file's header promises with the bytes that the file holds. libsndfile
 * does not tell a caller about a difference, and never reads past the promised length. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Bytes that libsndfile must see in place of the file's. */
typedef struct {
    uint64_t offset;
    size_t size; /* 0 if there are none */
    uint8_t bytes[8];
} UrAudioPatch;

typedef struct {
    bool is_truncated;
    bool is_mpeg;            /* other than of free bit rate */
    UrAudioPatch length;     /* so that it decodes the whole file */
    UrAudioPatch peak_chunk; /* hides it, since libsndfile refuses a file where it is malformed */
    uint64_t oversize_start; /* of the samples of a WAV with more than its header can count; or 0 */
    uint64_t flac_length;    /* the promised samples, which the patch hides; 0 if unknown */
} UrAudioHeader;

/* Knows WAV, RIFX, RF64, W64, AIFF, 8SVX, CAF, AU, NIST, VOC, MAT4, FLAC, MP3 and Ogg. Any other
 * file passes as whole. */
UrAudioHeader ur_audio_header_inspect(int descriptor, uint64_t file_size);
