#include "io/audio-stream.h"

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

#include "core/limits.h"

UrAudioReader *ur_audio_stream_open(const char *path, UrAudioInfo *info, GError **error)
{
    g_autoptr(UrAudioReader) reader = ur_audio_reader_new(path, 0, info, error);
    if (!reader)
        return NULL;
    if (info->length == 0)
        g_set_error(error, UR_ERROR, UR_ERROR_INVALID, _("it holds no samples"));
    else if (info->rate < UR_MIN_RATE_HZ || info->rate > UR_MAX_RATE_HZ)
        g_set_error(error, UR_ERROR, UR_ERROR_LIMIT,
                    _("its rate of %d Hz must be from %d to %d Hz"), info->rate, UR_MIN_RATE_HZ,
                    UR_MAX_RATE_HZ);
    else
        return g_steal_pointer(&reader);
    ur_prefix_path(error, path);
    return NULL;
}

bool ur_audio_stream_read(UrAudioReader *reader, const char *path, UrSignals *block, size_t *count,
                          GError **error)
{
    *count = ur_audio_reader_read(reader, block);
    for (size_t c = 0; c < block->channels; c++) {
        float *samples = ur_signals_channel(block, c);
        memset(samples + *count, 0, (block->length - *count) * sizeof *samples);
        if (!isfinite(ur_energy(samples, *count)))
            return ur_fail_at(error, path, UR_ERROR_INVALID,
                              _("channel %zu holds samples that are not finite"), c + 1);
    }
    return true;
}
