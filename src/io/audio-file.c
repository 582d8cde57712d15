#include "io/audio-file.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gi18n.h>
#include <pthread.h>
#include <sndfile.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "core/atomic-file.h"
#include "core/limits.h"

enum { BLOCK_SAMPLES = 65536 };

struct UrAudioReader {
    SNDFILE *sound;
    size_t channels;
};

struct UrAudioWriter {
    char *path;
    UrAtomicFile *file;
    SNDFILE *sound;
    size_t channels;
};

/* libsndfile keeps the cause of a failed open in a global. */
static SNDFILE *open_sound(int descriptor, int mode, SF_INFO *format, char **cause)
{
    static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
    pthread_mutex_lock(&lock);
    /* It closes the descriptor on failure whatever it is told, so it gets one of its own. */
    SNDFILE *sound = sf_open_fd(fcntl(descriptor, F_DUPFD_CLOEXEC, 0), mode, format, SF_TRUE);
    if (!sound)
        *cause = g_strdup(sf_strerror(NULL));
    pthread_mutex_unlock(&lock);
    return sound;
}

/* libsndfile quietly shortens such a file, and says so only in its log: "data : 80 (should be 8)".
 * Programs that stream write the largest size there is, which is no fault. */
static bool header_promises_more(SNDFILE *sound)
{
    char log[4096] = "";
    sf_command(sound, SFC_GET_LOG_INFO, log, sizeof log);
    g_autoptr(GRegex) pattern =
        g_regex_new("(?:data|SSND) : (\\d+) \\(should be (\\d+)\\)", 0, 0, NULL);
    g_autoptr(GMatchInfo) match = NULL;
    if (!g_regex_match(pattern, log, 0, &match))
        return strstr(log, "truncated") != NULL;
    g_autofree char *promised = g_match_info_fetch(match, 1);
    g_autofree char *held = g_match_info_fetch(match, 2);
    const guint64 size = g_ascii_strtoull(promised, NULL, 10);
    return size > g_ascii_strtoull(held, NULL, 10) + 1 && size < 0x7fff0000;
}

static bool is_float(int format)
{
    const int encoding = format & SF_FORMAT_SUBMASK;
    return encoding == SF_FORMAT_FLOAT || encoding == SF_FORMAT_DOUBLE;
}

static SNDFILE *open_for_reading(const char *path, SF_INFO *format, GError **error)
{
    const int descriptor = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
    if (descriptor < 0) {
        g_set_error_literal(error, UR_ERROR, UR_ERROR_IO, g_strerror(errno));
        return NULL;
    }
    struct stat status;
    const bool is_file = fstat(descriptor, &status) == 0 && S_ISREG(status.st_mode);
    g_autofree char *cause = is_file ? NULL : g_strdup(_("it is not a file"));
    SNDFILE *sound = is_file ? open_sound(descriptor, SFM_READ, format, &cause) : NULL;
    close(descriptor);
    if (!sound)
        g_set_error(error, UR_ERROR, UR_ERROR_INVALID, _("cannot be read as audio: %s"), cause);
    return sound;
}

UrAudioReader *ur_audio_reader_new(const char *path, UrAudioInfo *info, GError **error)
{
    SF_INFO format = {0};
    SNDFILE *sound = open_for_reading(path, &format, error);
    if (!sound) {
        ur_prefix_path(error, path);
        return NULL;
    }
    *info = (UrAudioInfo){(size_t)format.channels, (size_t)format.frames, format.samplerate,
                          is_float(format.format), header_promises_more(sound)};
    UrAudioReader *reader = g_new(UrAudioReader, 1);
    *reader = (UrAudioReader){sound, info->channels};
    return reader;
}

size_t ur_audio_reader_read(UrAudioReader *reader, UrSignals *block)
{
    g_assert(block->channels == reader->channels);
    const size_t most = MAX(BLOCK_SAMPLES / reader->channels, 1);
    g_autofree float *frames = g_new(float, (most * reader->channels));
    size_t done = 0;
    while (done < block->length) {
        const sf_count_t count =
            sf_readf_float(reader->sound, frames, (sf_count_t)MIN(most, block->length - done));
        if (count <= 0)
            break;
        for (size_t channel = 0; channel < reader->channels; channel++) {
            float *samples = ur_signals_channel(block, channel) + done;
            for (size_t n = 0; n < (size_t)count; n++)
                samples[n] = frames[n * reader->channels + channel];
        }
        done += (size_t)count;
    }
    return done;
}

void ur_audio_reader_free(UrAudioReader *reader)
{
    if (reader)
        sf_close(reader->sound);
    g_free(reader);
}

bool ur_audio_probe(const char *path, UrAudioInfo *info, GError **error)
{
    g_autoptr(UrAudioReader) reader = ur_audio_reader_new(path, info, error);
    return reader != NULL;
}

static bool check_limits(const UrAudioInfo *info, GError **error)
{
    if (info->rate > UR_MAX_RATE_HZ)
        return ur_fail(error, UR_ERROR_LIMIT, _("its rate of %d Hz is past the limit of %d Hz"),
                       info->rate, UR_MAX_RATE_HZ);
    if (info->length > UR_MAX_TOTAL_SAMPLES / info->channels)
        return ur_fail(error, UR_ERROR_LIMIT,
                       _("its %zu × %zu samples are past the limit of %d for one file"),
                       info->channels, info->length, UR_MAX_TOTAL_SAMPLES);
    return true;
}

UrSignals *ur_audio_read(const char *path, UrAudioInfo *info, GError **error)
{
    UrAudioInfo own;
    info = info ? info : &own;
    g_autoptr(UrAudioReader) reader = ur_audio_reader_new(path, info, error);
    if (!reader)
        return NULL;
    if (!check_limits(info, error)) {
        ur_prefix_path(error, path);
        return NULL;
    }
    UrSignals *signals = ur_signals_new_unset(info->channels, info->length, info->rate);
    signals->length = ur_audio_reader_read(reader, signals);
    info->is_truncated |= signals->length < info->length;
    info->length = signals->length;
    return signals;
}

static bool fail_to_write(const char *path, const char *cause, GError **error)
{
    g_set_error(error, UR_ERROR, UR_ERROR_IO, _("cannot be written: %s"), cause);
    ur_prefix_path(error, path);
    return false;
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
    g_autofree char *cause = NULL;
    writer->sound = open_sound(ur_atomic_file_descriptor(writer->file), SFM_WRITE, &format, &cause);
    if (!writer->sound) {
        fail_to_write(path, cause, error);
        return NULL;
    }
    /* The peak chunk holds the time of day, so equal signals would give different files. */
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
            return fail_to_write(writer->path, sf_strerror(writer->sound), error);
    }
    return true;
}

bool ur_audio_writer_commit(UrAudioWriter *writer, GError **error)
{
    const int failure = sf_close(g_steal_pointer(&writer->sound));
    if (failure)
        return fail_to_write(writer->path, sf_error_number(failure), error);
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
