#include "io/audio-decoder.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gi18n.h>
#include <sys/stat.h>
#include <unistd.h>

#include "io/audio-header.h"

enum { BLOCK_SAMPLES = 65536 };

GMutex ur_sndfile_open_lock;

/* libsndfile sees the file from `start` on, with the header's length field corrected. */
struct UrAudioDecoder {
    int descriptor;
    sf_count_t start, size, position;
    UrAudioHeader header;
    bool hides_end;
    SNDFILE *sound;
};

static sf_count_t view_size(void *data)
{
    const UrAudioDecoder *decoder = data;
    return decoder->size - decoder->start;
}

static sf_count_t view_tell(void *data)
{
    return ((const UrAudioDecoder *)data)->position;
}

static sf_count_t view_seek(sf_count_t offset, int whence, void *data)
{
    UrAudioDecoder *decoder = data;
    const sf_count_t origin = whence == SEEK_SET   ? 0
                              : whence == SEEK_CUR ? decoder->position
                                                   : view_size(decoder);
    if ((whence == SEEK_END && decoder->hides_end) || offset < -origin ||
        offset > SF_COUNT_MAX - decoder->start - origin)
        return -1;
    return decoder->position = origin + offset;
}

static sf_count_t view_read(void *bytes, sf_count_t count, void *data)
{
    UrAudioDecoder *decoder = data;
    const UrAudioHeader *header = &decoder->header;
    const sf_count_t from = decoder->start + decoder->position;
    const ssize_t got = pread(decoder->descriptor, bytes, (size_t)count, from);
    for (size_t i = 0; i < header->patch_size; i++) {
        const sf_count_t at = (sf_count_t)(header->patch_offset + i) - from;
        if (at >= 0 && at < got)
            ((uint8_t *)bytes)[at] = header->patch[i];
    }
    decoder->position += MAX(got, 0);
    return MAX(got, 0);
}

static bool refuse(const char *cause, GError **error)
{
    return ur_fail(error, UR_ERROR_INVALID, _("cannot be read as audio: %s"), cause);
}

/* Starts again from the first sample. */
static bool open_view(UrAudioDecoder *decoder, SF_INFO *format, GError **error)
{
    static SF_VIRTUAL_IO view = {view_size, view_seek, view_read, NULL, view_tell};
    g_clear_pointer(&decoder->sound, sf_close);
    decoder->position = 0;
    if (decoder->start == 0)
        *format = (SF_INFO){0};
    g_mutex_lock(&ur_sndfile_open_lock);
    decoder->sound = sf_open_virtual(&view, SFM_READ, format, decoder);
    if (!decoder->sound)
        refuse(decoder->header.is_truncated ? _("it is truncated") : sf_strerror(NULL), error);
    g_mutex_unlock(&ur_sndfile_open_lock);
    return decoder->sound != NULL;
}

/* Without a Xing header, mpg123 guesses the length from the first frame and the file's size, and
 * libsndfile stops there. With the size hidden it makes no guess. A stream of free bit rate needs
 * the size, but its frames are all alike, so the guess is good. */
static bool open_mpeg(UrAudioDecoder *decoder, SF_INFO *format, GError **error)
{
    decoder->hides_end = true;
    return open_view(decoder, format, error);
}

static bool reopen_without_header(UrAudioDecoder *decoder, SF_INFO *format, GError **error)
{
    const int order = format->format & SF_FORMAT_ENDMASK;
    format->format =
        SF_FORMAT_RAW | (format->format & SF_FORMAT_SUBMASK) | (order ? order : SF_ENDIAN_LITTLE);
    decoder->start = (sf_count_t)decoder->header.oversize_start;
    return open_view(decoder, format, error);
}

/* Decodes up to the end. `is_damaged` tells whether that came in the middle of a frame. */
static sf_count_t count_frames(UrAudioDecoder *decoder, int channels, bool *is_damaged)
{
    g_autofree float *frames = g_new(float, BLOCK_SAMPLES);
    sf_count_t total = 0;
    for (size_t count = 1; count > 0; total += (sf_count_t)count) {
        count = ur_audio_decoder_read(decoder, frames, BLOCK_SAMPLES / (size_t)channels);
        *is_damaged |= sf_error(decoder->sound) != SF_ERR_NO_ERROR;
    }
    return total;
}

/* Where a FLAC promises a length, only its end needs decoding to confirm that. */
static bool find_length(UrAudioDecoder *decoder, SF_INFO *format, GError **error)
{
    const sf_count_t promised = (sf_count_t)decoder->header.flac_length;
    sf_count_t skipped = MAX(promised - 1, 0);
    if (skipped > 0 && sf_seek(decoder->sound, skipped, SEEK_SET) != skipped) {
        skipped = 0;
        if (!open_view(decoder, format, error))
            return false;
    }
    bool is_damaged = false;
    const sf_count_t length = skipped + count_frames(decoder, format->channels, &is_damaged);
    const bool is_flac = (format->format & SF_FORMAT_TYPEMASK) == SF_FORMAT_FLAC;
    decoder->header.is_truncated |= promised > 0 ? length < promised : is_flac && is_damaged;
    if (!open_view(decoder, format, error))
        return false;
    format->frames = length;
    return true;
}

static bool open_whole(UrAudioDecoder *decoder, SF_INFO *format, GError **error)
{
    struct stat status;
    if (fstat(decoder->descriptor, &status) != 0 || !S_ISREG(status.st_mode))
        return refuse(_("it is not a file"), error);
    decoder->size = status.st_size;
    decoder->header = ur_audio_header_inspect(decoder->descriptor, (uint64_t)status.st_size);
    if (!(decoder->header.is_mpeg ? open_mpeg : open_view)(decoder, format, error))
        return false;
    if (decoder->header.oversize_start > 0)
        return reopen_without_header(decoder, format, error);
    if (format->format == (SF_FORMAT_WAV | SF_FORMAT_MPEG_LAYER_III) &&
        !open_mpeg(decoder, format, error))
        return false;
    return format->frames != SF_COUNT_MAX || find_length(decoder, format, error);
}

UrAudioDecoder *ur_audio_decoder_new(const char *path, SF_INFO *format, bool *is_truncated,
                                     GError **error)
{
    g_autoptr(UrAudioDecoder) decoder = g_new0(UrAudioDecoder, 1);
    decoder->descriptor = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
    if (decoder->descriptor < 0)
        return ur_fail_null(error, UR_ERROR_IO, "%s", g_strerror(errno));
    if (!open_whole(decoder, format, error))
        return NULL;
    *is_truncated = decoder->header.is_truncated;
    return g_steal_pointer(&decoder);
}

size_t ur_audio_decoder_read(UrAudioDecoder *decoder, float *frames, size_t count)
{
    const sf_count_t got = sf_readf_float(decoder->sound, frames, (sf_count_t)count);
    return (size_t)MAX(got, 0);
}

void ur_audio_decoder_free(UrAudioDecoder *decoder)
{
    if (!decoder)
        return;
    if (decoder->sound)
        sf_close(decoder->sound);
    if (decoder->descriptor >= 0)
        close(decoder->descriptor);
    g_free(decoder);
}
