/* Opens a file in libsndfile so that it decodes to the end, whatever length the header gives; or
 * else hands it to another decoder. */
#include <errno.h>
#include <fcntl.h>
#include <glib/gi18n.h>
#include <sndfile.h>
#include <sys/stat.h>
#include <unistd.h>

#include "io/audio-ffmpeg.h"
#include "io/audio-file.h"
#include "io/audio-foreign.h"
#include "io/audio-header.h"

enum { BLOCK_SAMPLES = 65536 };

GMutex ur_sndfile_open_lock;

/* libsndfile sees the file from `start` on, with the header's length field corrected. */
enum { MPEG_FRAME_RATIO = 64 }; /* more than that of the largest frame to the smallest */

struct UrAudioReader {
    int descriptor;
    sf_count_t start, size, position;
    UrAudioHeader header;
    bool hides_end, overstates_size;
    SNDFILE *sound;
    size_t channels;
    UrSignals *decoded; /* in place of `sound`; `position` then counts its samples */
};

static sf_count_t view_size(void *data)
{
    const UrAudioReader *reader = data;
    return (reader->size - reader->start) * (reader->overstates_size ? MPEG_FRAME_RATIO : 1);
}

static sf_count_t view_tell(void *data)
{
    return ((const UrAudioReader *)data)->position;
}

static sf_count_t view_seek(sf_count_t offset, int whence, void *data)
{
    UrAudioReader *reader = data;
    const sf_count_t origin = whence == SEEK_SET   ? 0
                              : whence == SEEK_CUR ? reader->position
                                                   : view_size(reader);
    if ((whence == SEEK_END && reader->hides_end) || offset < -origin ||
        offset > SF_COUNT_MAX - reader->start - origin)
        return -1;
    return reader->position = origin + offset;
}

static void apply(const UrAudioPatch *patch, uint8_t *bytes, sf_count_t from, ssize_t count)
{
    for (size_t i = 0; i < patch->size; i++) {
        const sf_count_t at = (sf_count_t)(patch->offset + i) - from;
        if (at >= 0 && at < count)
            bytes[at] = patch->bytes[i];
    }
}

static sf_count_t view_read(void *bytes, sf_count_t count, void *data)
{
    UrAudioReader *reader = data;
    const UrAudioHeader *header = &reader->header;
    const sf_count_t from = reader->start + reader->position;
    if (reader->overstates_size && from >= reader->size && from + count == view_size(reader)) {
        /* mpg123 looks for a tag at the end, and must find something to read there. */
        memset(bytes, 0, (size_t)count);
        reader->position += count;
        return count;
    }
    const ssize_t got = pread(reader->descriptor, bytes, (size_t)count, from);
    apply(&header->length, bytes, from, got);
    apply(&header->peak_chunk, bytes, from, got);
    reader->position += MAX(got, 0);
    return MAX(got, 0);
}

static bool refuse(const char *cause, GError **error)
{
    return ur_fail(error, UR_ERROR_INVALID, _("cannot be read as audio: %s"), cause);
}

/* Starts again from the first sample. */
static bool open_view(UrAudioReader *reader, SF_INFO *format, GError **error)
{
    static SF_VIRTUAL_IO view = {view_size, view_seek, view_read, NULL, view_tell};
    g_clear_pointer(&reader->sound, sf_close);
    reader->position = 0;
    if (reader->start == 0)
        *format = (SF_INFO){0};
    g_mutex_lock(&ur_sndfile_open_lock);
    reader->sound = sf_open_virtual(&view, SFM_READ, format, reader);
    if (!reader->sound)
        refuse(reader->header.is_truncated ? _("it is truncated") : sf_strerror(NULL), error);
    g_mutex_unlock(&ur_sndfile_open_lock);
    return reader->sound != NULL;
}

/* Without a Xing header, mpg123 guesses the length from the first frame and the file's size, and
 * libsndfile stops there. With the size hidden it makes no guess. A stream of free bit rate needs
 * the size, but its frames are all alike, so the guess is good. libsndfile 1.2.2 refuses a stream
 * of unknown length, so there the size is overstated, which makes the guess too long. */
static bool open_mpeg(UrAudioReader *reader, SF_INFO *format, GError **error)
{
    reader->hides_end = true;
    if (open_view(reader, format, NULL))
        return true;
    reader->hides_end = false;
    reader->overstates_size = true;
    if (!open_view(reader, format, error))
        return false;
    format->frames = SF_COUNT_MAX;
    return true;
}

static bool reopen_without_header(UrAudioReader *reader, SF_INFO *format, GError **error)
{
    const int order = format->format & SF_FORMAT_ENDMASK;
    format->format =
        SF_FORMAT_RAW | (format->format & SF_FORMAT_SUBMASK) | (order ? order : SF_ENDIAN_LITTLE);
    reader->start = (sf_count_t)reader->header.oversize_start;
    return open_view(reader, format, error);
}

static size_t read_frames(UrAudioReader *reader, float *frames, size_t count)
{
    const sf_count_t got = sf_readf_float(reader->sound, frames, (sf_count_t)count);
    return (size_t)MAX(got, 0);
}

/* Decodes up to the end. `is_damaged` tells whether that came in the middle of a frame. */
static sf_count_t count_frames(UrAudioReader *reader, int channels, bool *is_damaged)
{
    g_autofree float *frames = g_new(float, BLOCK_SAMPLES);
    sf_count_t total = 0;
    for (size_t count = 1; count > 0; total += (sf_count_t)count) {
        count = read_frames(reader, frames, BLOCK_SAMPLES / (size_t)channels);
        *is_damaged |= sf_error(reader->sound) != SF_ERR_NO_ERROR;
    }
    return total;
}

/* Where a FLAC promises a length, only its end needs decoding to confirm that. */
static bool find_length(UrAudioReader *reader, SF_INFO *format, GError **error)
{
    const sf_count_t promised = (sf_count_t)reader->header.flac_length;
    sf_count_t skipped = MAX(promised - 1, 0);
    if (skipped > 0 && sf_seek(reader->sound, skipped, SEEK_SET) != skipped) {
        skipped = 0;
        if (!open_view(reader, format, error))
            return false;
    }
    bool is_damaged = false;
    const sf_count_t length = skipped + count_frames(reader, format->channels, &is_damaged);
    const bool is_flac = (format->format & SF_FORMAT_TYPEMASK) == SF_FORMAT_FLAC;
    reader->header.is_truncated |= promised > 0 ? length < promised : is_flac && is_damaged;
    if (!open_view(reader, format, error))
        return false;
    format->frames = length;
    return true;
}

static bool open_whole(UrAudioReader *reader, SF_INFO *format, GError **error)
{
    reader->size = lseek(reader->descriptor, 0, SEEK_END);
    reader->header = ur_audio_header_inspect(reader->descriptor, (uint64_t)reader->size);
    if (!(reader->header.is_mpeg ? open_mpeg : open_view)(reader, format, error))
        return false;
    if (reader->header.oversize_start > 0)
        return reopen_without_header(reader, format, error);
    if (format->format == (SF_FORMAT_WAV | SF_FORMAT_MPEG_LAYER_III) &&
        !open_mpeg(reader, format, error))
        return false;
    return format->frames != SF_COUNT_MAX || find_length(reader, format, error);
}

static bool open_sound(UrAudioReader *reader, UrAudioInfo *info, GError **error)
{
    SF_INFO format = {0};
    if (!open_whole(reader, &format, error))
        return false;
    const int encoding = format.format & SF_FORMAT_SUBMASK;
    const bool is_float = encoding == SF_FORMAT_FLOAT || encoding == SF_FORMAT_DOUBLE;
    *info = (UrAudioInfo){(size_t)format.channels, (size_t)format.frames, format.samplerate,
                          is_float, reader->header.is_truncated};
    return true;
}

static bool open_through_ffmpeg(UrAudioReader *reader, UrAudioInfo *info, GError **error)
{
    bool is_damaged = false;
    const int original = reader->descriptor;
    reader->descriptor = ur_ffmpeg_decode(original, &is_damaged, error);
    close(original);
    if (reader->descriptor < 0 || !open_sound(reader, info, error))
        return false;
    info->is_float = false; /* as it was recorded */
    info->is_truncated = is_damaged;
    return true;
}

static bool open_descriptor(UrAudioReader *reader, const char *path, GError **error)
{
    reader->descriptor = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
    if (reader->descriptor < 0)
        return ur_fail(error, UR_ERROR_IO, "%s", g_strerror(errno));
    struct stat status;
    return (fstat(reader->descriptor, &status) == 0 && S_ISREG(status.st_mode)) ||
           refuse(_("it is not a file"), error);
}

static bool open_any(UrAudioReader *reader, const char *path, int rate, UrAudioInfo *info,
                     GError **error)
{
    const UrAudioFormat format = ur_audio_format(reader->descriptor, path);
    if (format == UR_FORMAT_SNDFILE)
        return open_sound(reader, info, error);
    if (format == UR_FORMAT_FFMPEG)
        return open_through_ffmpeg(reader, info, error);
    UrDecoded decoded = {0};
    g_autoptr(GError) fault = NULL;
    if (!ur_audio_decode(format, reader->descriptor, path, &decoded, &fault))
        return refuse(fault->message, error);
    const UrSignals *signals = reader->decoded = decoded.signals;
    *info =
        (UrAudioInfo){signals->channels, signals->length,      signals->rate ? signals->rate : rate,
                      decoded.is_float,  decoded.is_truncated, decoded.start,
                      signals->rate == 0};
    return info->rate > 0 || ur_fail(error, UR_ERROR_NO_RATE, _("it holds no sample rate"));
}

UrAudioReader *ur_audio_reader_new(const char *path, int rate, UrAudioInfo *info, GError **error)
{
    g_autoptr(UrAudioReader) reader = g_new0(UrAudioReader, 1);
    if (!open_descriptor(reader, path, error) || !open_any(reader, path, rate, info, error)) {
        ur_prefix_path(error, path);
        return NULL;
    }
    reader->channels = info->channels;
    return g_steal_pointer(&reader);
}

bool ur_is_audio_text(const char *path)
{
    g_autoptr(UrAudioReader) reader = g_new0(UrAudioReader, 1);
    return open_descriptor(reader, path, NULL) &&
           ur_audio_format(reader->descriptor, path) == UR_FORMAT_REW;
}

static size_t read_decoded(UrAudioReader *reader, UrSignals *block)
{
    const size_t count = MIN(block->length, reader->decoded->length - (size_t)reader->position);
    for (size_t channel = 0; channel < reader->channels && count > 0; channel++)
        memcpy(ur_signals_channel(block, channel),
               ur_signals_channel(reader->decoded, channel) + reader->position,
               count * sizeof(float));
    reader->position += (sf_count_t)count;
    return count;
}

size_t ur_audio_reader_read(UrAudioReader *reader, UrSignals *block)
{
    g_assert(block->channels == reader->channels);
    if (reader->decoded)
        return read_decoded(reader, block);
    const size_t most = MAX(BLOCK_SAMPLES / reader->channels, 1);
    g_autofree float *frames = g_new(float, (most * reader->channels));
    size_t done = 0;
    while (done < block->length) {
        const size_t count = read_frames(reader, frames, MIN(most, block->length - done));
        if (count == 0)
            break;
        for (size_t channel = 0; channel < reader->channels; channel++) {
            float *samples = ur_signals_channel(block, channel) + done;
            for (size_t n = 0; n < count; n++)
                samples[n] = frames[n * reader->channels + channel];
        }
        done += count;
    }
    return done;
}

void ur_audio_reader_free(UrAudioReader *reader)
{
    if (!reader)
        return;
    if (reader->sound)
        sf_close(reader->sound);
    if (reader->descriptor >= 0)
        close(reader->descriptor);
    ur_signals_unref(reader->decoded);
    g_free(reader);
}
