#include "io/audio-stream.h"

#include <glib/gi18n.h>
#include <math.h>
#include <sndfile.h>
#include <string.h>

#include "core/limits.h"

enum { CHUNK = 1024 }; /* frames */

struct UrAudioStream {
    SNDFILE *file;
    char *name;
    float *interleaved;
};

UrAudioStream *ur_audio_stream_open(const char *path, UrAudioInfo *info, GError **error)
{
    if (!ur_audio_probe(path, info, error))
        return NULL;
    g_autoptr(UrAudioStream) stream = g_new0(UrAudioStream, 1);
    stream->name = g_filename_display_name(path);
    if (info->rate < UR_MIN_RATE_HZ || info->rate > UR_MAX_RATE_HZ) {
        g_set_error(error, UR_ERROR, UR_ERROR_LIMIT,
                    _("%s: the sample rate is %d Hz; it must be from %d to %d Hz."), stream->name,
                    info->rate, UR_MIN_RATE_HZ, UR_MAX_RATE_HZ);
        return NULL;
    }
    SF_INFO format = {0};
    stream->file = sf_open(path, SFM_READ, &format);
    if (!stream->file || (size_t)format.channels != info->channels) {
        g_set_error(error, UR_ERROR, UR_ERROR_IO, _("%s: the file changed while it was being read."),
                    stream->name);
        return NULL;
    }
    stream->interleaved = g_new(float, info->channels *CHUNK);
    return g_steal_pointer(&stream);
}

bool ur_audio_stream_read(UrAudioStream *stream, UrSignals *block, size_t *count, GError **error)
{
    const size_t channels = block->channels;
    size_t got = 0;
    for (*count = 0; *count < block->length; *count += got) {
        const sf_count_t wanted = (sf_count_t)MIN(CHUNK, block->length - *count);
        got = (size_t)sf_readf_float(stream->file, stream->interleaved, wanted);
        if (sf_error(stream->file))
            return ur_fail(error, UR_ERROR_IO, _("%s: the audio is damaged: %s"), stream->name,
                           sf_strerror(stream->file));
        if (got == 0)
            break;
        if (!isfinite(ur_energy(stream->interleaved, got * channels)))
            return ur_fail(error, UR_ERROR_INVALID,
                           _("%s: some samples are not finite numbers."), stream->name);
        for (size_t c = 0; c < channels; c++) {
            float *samples = ur_signals_channel(block, c) + *count;
            for (size_t n = 0; n < got; n++)
                samples[n] = stream->interleaved[n * channels + c];
        }
    }
    for (size_t c = 0; c < channels; c++)
        memset(ur_signals_channel(block, c) + *count, 0, (block->length - *count) * sizeof(float));
    return true;
}

void ur_audio_stream_free(UrAudioStream *stream)
{
    if (!stream)
        return;
    if (stream->file)
        sf_close(stream->file);
    g_free(stream->name);
    g_free(stream->interleaved);
    g_free(stream);
}
