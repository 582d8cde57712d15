#include "io/audio-file.h"

#include <fcntl.h>
#include <glib/gi18n.h>
#include <sndfile.h>

#include "core/limits.h"
#include "io/sofa.h"
#include "system/atomic-file.h"
#include "system/memory.h"

enum { BLOCK_SAMPLES = 65536 };

struct UrAudioWriter {
    char *path;
    UrAtomicFile *file;
    SNDFILE *sound;
    size_t channels;
};

bool ur_audio_probe(const char *path, UrAudioInfo *info, GError **error)
{
    return ur_audio_probe_at(path, 0, info, error);
}

bool ur_audio_probe_at(const char *path, int rate, UrAudioInfo *info, GError **error)
{
    g_autoptr(UrAudioReader) reader = ur_audio_reader_new(path, rate, info, error);
    return reader != NULL;
}

bool ur_audio_check_limits(const UrAudioInfo *info, GError **error)
{
    if (info->channels > UR_MAX_CHANNELS)
        return ur_fail(error, UR_ERROR_LIMIT,
                       _("%zu channels are past the limit of %d for one file"), info->channels,
                       UR_MAX_CHANNELS);
    if (info->rate > UR_MAX_RATE_HZ)
        return ur_fail(error, UR_ERROR_LIMIT, _("its rate of %d Hz is past the limit of %d Hz"),
                       info->rate, UR_MAX_RATE_HZ);
    if (info->length > UR_MAX_TOTAL_SAMPLES / info->channels)
        return ur_fail(error, UR_ERROR_LIMIT,
                       _("its %zu × %zu samples are past the limit of %d for one file"),
                       info->channels, info->length, UR_MAX_TOTAL_SAMPLES);
    return ur_memory_check(info->channels * info->length * sizeof(float), 0, error);
}

UrSignals *ur_audio_read(const char *path, UrAudioInfo *info, GError **error)
{
    return ur_audio_read_at(path, 0, info, error);
}

UrSignals *ur_audio_read_at(const char *path, int rate, UrAudioInfo *info, GError **error)
{
    UrAudioInfo own;
    info = info ? info : &own;
    g_autoptr(UrAudioReader) reader = ur_audio_reader_new(path, rate, info, error);
    if (!reader)
        return NULL;
    /* A SOFA file may have more channels, and its reader has checked its size. */
    if (!ur_is_sofa_name(path) && !ur_audio_check_limits(info, error)) {
        ur_prefix_path(error, path);
        return NULL;
    }
    UrSignals *signals = ur_signals_new_unset(info->channels, info->length, info->rate);
    signals->length = ur_audio_reader_read(reader, signals);
    info->is_truncated |= signals->length < info->length;
    info->length = signals->length;
    return signals;
}

static bool open_sound(UrAudioWriter *writer, SF_INFO *format, GError **error)
{
    /* libsndfile closes the descriptor on failure whatever it is told, so it gets its own. */
    const int descriptor = fcntl(ur_atomic_file_descriptor(writer->file), F_DUPFD_CLOEXEC, 0);
    g_mutex_lock(&ur_sndfile_open_lock);
    writer->sound = sf_open_fd(descriptor, SFM_WRITE, format, SF_TRUE);
    if (!writer->sound)
        ur_fail_to_write(writer->path, sf_strerror(NULL), error);
    g_mutex_unlock(&ur_sndfile_open_lock);
    return writer->sound != NULL;
}

UrAudioWriter *ur_audio_writer_new(const char *path, size_t channels, int rate,
                                   size_t expected_length, GError **error)
{
    if (channels > UR_MAX_CHANNELS) {
        g_set_error(error, UR_ERROR, UR_ERROR_LIMIT,
                    _("%zu channels are past the limit of %d for one file"), channels,
                    UR_MAX_CHANNELS);
        ur_prefix_path(error, path);
        return NULL;
    }
    g_autoptr(UrAudioWriter) writer = g_new0(UrAudioWriter, 1);
    writer->path = g_strdup(path);
    writer->channels = channels;
    writer->file = ur_atomic_file_new(path, error);
    if (!writer->file)
        return NULL;

    const bool is_huge = expected_length > 0xfff00000 / sizeof(float) / channels;
    SF_INFO format = {.samplerate = rate,
                      .channels = (int)channels,
                      .format = (is_huge ? SF_FORMAT_RF64 : SF_FORMAT_WAV) | SF_FORMAT_FLOAT};
    if (!open_sound(writer, &format, error))
        return NULL;
    /* The peak chunk holds the time of day, so equal signals would give different files. An RF64
     * has none, and this very command would give it one. */
    if (!is_huge)
        sf_command(writer->sound, SFC_SET_ADD_PEAK_CHUNK, NULL, SF_FALSE);
    return g_steal_pointer(&writer);
}

bool ur_audio_writer_append(UrAudioWriter *writer, const UrSignals *block, size_t length,
                            GError **error)
{
    g_assert(block->channels == writer->channels && length <= block->length);
    const size_t most = MAX(BLOCK_SAMPLES / writer->channels, 1);
    g_autofree float *frames = g_new(float, (most * writer->channels));
    for (size_t done = 0; done < length; done += most) {
        const size_t count = MIN(most, length - done);
        for (size_t channel = 0; channel < writer->channels; channel++) {
            const float *samples = ur_signals_channel(block, channel) + done;
            for (size_t n = 0; n < count; n++)
                frames[n * writer->channels + channel] = samples[n];
        }
        if (sf_writef_float(writer->sound, frames, (sf_count_t)count) != (sf_count_t)count)
            return ur_fail_to_write(writer->path, sf_strerror(writer->sound), error);
    }
    return true;
}

bool ur_audio_writer_commit(UrAudioWriter *writer, GError **error)
{
    const int failure = sf_close(g_steal_pointer(&writer->sound));
    if (failure)
        return ur_fail_to_write(writer->path, sf_error_number(failure), error);
    return ur_atomic_file_commit(writer->file, error);
}

void ur_audio_writer_free(UrAudioWriter *writer)
{
    if (!writer)
        return;
    if (writer->sound)
        sf_close(writer->sound);
    ur_atomic_file_free(writer->file);
    g_free(writer->path);
    g_free(writer);
}

bool ur_audio_write(const char *path, const UrSignals *signals, GError **error)
{
    g_autoptr(UrAudioWriter) writer =
        ur_audio_writer_new(path, signals->channels, signals->rate, signals->length, error);
    return writer && ur_audio_writer_append(writer, signals, signals->length, error) &&
           ur_audio_writer_commit(writer, error);
}
