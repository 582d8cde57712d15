#include "io/audio-arrays.h"

#include <glib/gi18n.h>
#include <math.h>

#include "io/audio-file.h"

#define RATE_NAME "^(fs|sr|srate|rate|sampl(e|ing)_?(rate|freq(uency)?))_?(hz)?$"
#define RESPONSE_NAME "^(h|[br]*irs?|imp(ulse)?_?(resp(onses?)?)?|responses?)(_.*|\\d+)?$"

double ur_array_element(const UrArray *array, size_t index)
{
    const guint8 *bytes = (const guint8 *)array->bytes + index * array->width;
    union {
        guint64 bits;
        double real;
    } wide = {0};
    for (size_t i = 0; i < array->width; i++)
        wide.bits = wide.bits << 8 | bytes[array->is_big_endian ? i : array->width - 1 - i];
    const union {
        guint32 bits;
        float real;
    } narrow = {(guint32)wide.bits};
    if (array->kind == UR_ELEMENT_FLOAT)
        return array->width == sizeof(float) ? narrow.real : wide.real;
    const size_t spare = 64 - 8 * array->width;
    return array->kind == UR_ELEMENT_UNSIGNED ? (double)wide.bits
                                              : (double)((gint64)(wide.bits << spare) >> spare);
}

static size_t element_count(const UrArray *array)
{
    size_t count = 1;
    for (size_t axis = 0; axis < array->rank; axis++)
        count *= array->shape[axis];
    return count;
}

static size_t time_axis(const UrArray *array)
{
    size_t longest = 0;
    for (size_t axis = 1; axis < array->rank; axis++)
        longest = array->shape[axis] > array->shape[longest] ? axis : longest;
    return longest;
}

static size_t length_of(const UrArray *array)
{
    return array->rank > 0 && element_count(array) > 0 ? array->shape[time_axis(array)] : 0;
}

static bool is_named(const UrArray *array, const char *pattern)
{
    return array->name && g_regex_match_simple(pattern, array->name, G_REGEX_CASELESS, 0);
}

/* Times or frequencies, saved beside the samples. */
static bool is_rising(const UrArray *array)
{
    for (size_t n = 1; n < element_count(array); n++)
        if (!(ur_array_element(array, n) > ur_array_element(array, n - 1)))
            return false;
    return true;
}

static bool find_rate(const UrArray *arrays, size_t count, int *rate, GError **error)
{
    for (const UrArray *array = arrays; array < arrays + count; array++) {
        if (element_count(array) != 1 || !is_named(array, RATE_NAME))
            continue;
        const double value = ur_array_element(array, 0);
        if (!(value >= UR_MIN_RATE_HZ && value <= UR_MAX_RATE_HZ))
            return ur_fail(error, UR_ERROR_INVALID, _("“%s” is not a rate from %d to %d Hz"),
                           array->name, UR_MIN_RATE_HZ, UR_MAX_RATE_HZ);
        *rate = (int)lround(value);
        break;
    }
    return true;
}

/* Those that are named like responses; failing that, all that are not far shorter than the longest,
 * as positions are. */
static GPtrArray *find_candidates(const UrArray *arrays, size_t count)
{
    GPtrArray *found = g_ptr_array_new();
    for (int by_name = 1; by_name >= 0 && found->len == 0; by_name--)
        for (const UrArray *array = arrays; array < arrays + count; array++)
            if (length_of(array) >= UR_MIN_LENGTH && (!by_name || is_named(array, RESPONSE_NAME)) &&
                (count == 1 || !is_rising(array)))
                g_ptr_array_add(found, (void *)array);
    size_t longest = 0;
    for (guint i = 0; i < found->len; i++)
        longest = MAX(longest, length_of(found->pdata[i]));
    for (guint i = found->len; i-- > 0;)
        if (length_of(found->pdata[i]) < longest / UR_MIN_LENGTH)
            g_ptr_array_remove_index(found, i);
    return found;
}

/* Several arrays are one recording only if each is a channel of the same length. */
static bool check_candidates(const GPtrArray *found, GError **error)
{
    if (found->len == 0)
        return ur_fail(error, UR_ERROR_INVALID, _("it holds no array of %d or more real numbers"),
                       UR_MIN_LENGTH);
    g_autoptr(GString) names = g_string_new(NULL);
    bool are_channels = true;
    for (guint i = 0; i < found->len; i++) {
        const UrArray *array = found->pdata[i];
        are_channels &= element_count(array) == length_of(array) &&
                        length_of(array) == length_of(found->pdata[0]);
        g_string_append_printf(names, i > 0 ? ", %s" : "%s", array->name ? array->name : "");
    }
    return found->len == 1 || are_channels ||
           ur_fail(error, UR_ERROR_INVALID,
                   _("several arrays could be the samples (%s); save one of them alone"),
                   names->str);
}

static size_t stride_of(const UrArray *array, size_t axis)
{
    size_t stride = 1;
    for (size_t other = 0; other < array->rank; other++)
        if (array->is_column_major ? other < axis : other > axis)
            stride *= array->shape[other];
    return stride;
}

/* Integers are scaled as in an audio file. */
static void copy_channel(const UrArray *array, size_t channel, float *samples)
{
    const size_t time = time_axis(array), step = stride_of(array, time);
    size_t first = 0;
    for (size_t axis = array->rank; axis-- > 0;)
        if (axis != time) {
            first += channel % array->shape[axis] * stride_of(array, axis);
            channel /= array->shape[axis];
        }
    const double full = array->kind == UR_ELEMENT_FLOAT ? 1 : ldexp(1, 8 * (int)array->width - 1);
    const double zero = array->kind == UR_ELEMENT_UNSIGNED ? full : 0;
    for (size_t n = 0; n < array->shape[time]; n++)
        samples[n] = (float)((ur_array_element(array, first + n * step) - zero) / full);
}

bool ur_arrays_decode(const UrArray *arrays, size_t count, UrDecoded *decoded, GError **error)
{
    g_autoptr(GPtrArray) found = find_candidates(arrays, count);
    UrAudioInfo info = {0};
    if (!check_candidates(found, error) || !find_rate(arrays, count, &info.rate, error))
        return false;
    const UrArray *first = found->pdata[0];
    info.length = length_of(first);
    const size_t each = element_count(first) / first->shape[time_axis(first)];
    info.channels = each * found->len;
    if (!ur_audio_check_limits(&info, error))
        return false;
    *decoded = (UrDecoded){ur_signals_new_unset(info.channels, info.length, info.rate),
                           .is_float = first->kind == UR_ELEMENT_FLOAT};
    for (size_t channel = 0; channel < info.channels; channel++)
        copy_channel(found->pdata[channel / each], channel % each,
                     ur_signals_channel(decoded->signals, channel));
    return true;
}
