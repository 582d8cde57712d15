#include "io/audio-sofa.h"

#include <glib/gi18n.h>

#include "core/interpolate.h"
#include "core/limits.h"
#include "io/sofa.h"
#include "system/memory.h"

bool ur_decode_sofa(const char *bytes, size_t size, UrDecoded *decoded, GError **error)
{
    g_autoptr(UrSofa) sofa = ur_sofa_decode(bytes, size, error);
    if (!sofa)
        return false;
    if (!sofa->responses)
        return ur_fail(error, UR_ERROR_INVALID,
                       _("it holds transfer functions, which can only serve as a pattern"));
    const size_t channels = sofa->responses->channels;
    double least = INFINITY, most = -INFINITY;
    for (size_t c = 0; c < channels; c++) {
        least = fmin(least, sofa->delays[c]);
        most = fmax(most, sofa->delays[c]);
    }
    const size_t length = sofa->length + (size_t)ceil(most - least);
    if (length * channels > UR_MAX_TOTAL_SAMPLES)
        return ur_fail(error, UR_ERROR_LIMIT, _("it holds more than %d samples"),
                       UR_MAX_TOTAL_SAMPLES);
    if (!ur_memory_check(channels * length * sizeof(float), 0, error))
        return false;
    *decoded = (UrDecoded){ur_signals_new_unset(channels, length, sofa->rate), least / sofa->rate,
                           .is_float = true};
    for (size_t c = 0; c < channels; c++)
        ur_read_from(ur_signals_channel(sofa->responses, c), sofa->length, least - sofa->delays[c],
                     1, ur_signals_channel(decoded->signals, c), length);
    return true;
}
