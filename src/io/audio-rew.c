#include "io/audio-rew.h"

#include <glib/gi18n.h>

#include "core/number.h"
#include "io/audio-file.h"
#include "system/text-file.h"

#define LATEST_START_S 60.0

typedef struct {
    double peak, length, interval, start; /* NaN if they are not given */
    bool is_normalised;
} Header;

bool ur_is_rew_response(const char *bytes, size_t size)
{
    /* Without its zeros, this text is the same in every encoding. */
    g_autoptr(GString) text = g_string_sized_new(size);
    for (size_t i = 0; i < size; i++)
        if (bytes[i])
            g_string_append_c(text, g_ascii_tolower(bytes[i]));
    return strstr(text->str, "// sample interval") != NULL;
}

static void read_field(char *line, char *slashes, Header *header)
{
    const struct {
        const char *meaning;
        double *value;
    } fields[] = {{"peak value", &header->peak},
                  {"response length", &header->length},
                  {"sample interval", &header->interval},
                  {"start time", &header->start}};
    *slashes = '\0';
    const char *meaning = g_strchug(slashes + 2);
    for (size_t i = 0; i < G_N_ELEMENTS(fields); i++)
        if (g_ascii_strncasecmp(meaning, fields[i].meaning, strlen(fields[i].meaning)) == 0)
            ur_number_parse(g_strchomp(line), fields[i].value);
}

static bool read_lines(char *text, Header *header, GArray *samples, GError **error)
{
    for (size_t number = 1; text; number++) {
        char *line = strsep(&text, "\n");
        g_strstrip(line);
        char *slashes = strstr(line, "//");
        double value;
        if (*line == '*' || (g_str_has_prefix(line, "IR is") && samples->len == 0)) {
            /* Older versions put no asterisk before their remarks. */
            header->is_normalised |= strstr(line, "IR is normali") != NULL;
        } else if (slashes) {
            read_field(line, slashes, header);
        } else if (ur_number_parse(line, &value)) {
            const float sample = (float)value;
            g_array_append_val(samples, sample);
        } else if (*line && samples->len > 0 && (text || !(samples->len + 1 < header->length))) {
            /* The last line of a truncated file may be part of a number. */
            return ur_fail(error, UR_ERROR_INVALID, _("line %zu is not a sample"), number);
        }
    }
    return true;
}

bool ur_decode_rew(const char *bytes, size_t size, UrDecoded *decoded, GError **error)
{
    if (size > UR_MAX_TOTAL_SAMPLES)
        return ur_fail(error, UR_ERROR_LIMIT, _("it is too large for a text; export it as WAV"));
    g_autofree char *text = ur_text_decode(bytes, size, error);
    g_autoptr(GArray) samples = g_array_sized_new(FALSE, FALSE, sizeof(float), 1);
    Header header = {NAN, NAN, NAN, NAN, false};
    if (!text || !read_lines(text, &header, samples, error))
        return false;
    const double rate = header.interval > 0 ? round(1 / header.interval) : 0;
    if (rate < 1 || rate > UR_MAX_RATE_HZ)
        return ur_fail(error, UR_ERROR_INVALID, _("its sample interval gives no usable rate"));
    if (samples->len > header.length)
        return ur_fail(error, UR_ERROR_INVALID,
                       _("it holds more samples than its header says; export each response to a "
                         "file of its own"));

    const float *values = &g_array_index(samples, float, 0);
    const double peak = samples->len ? fabsf(values[ur_peak_index(values, samples->len)]) : 0;
    const double gain =
        header.is_normalised && fabs(header.peak) > 0 && peak > 0 ? fabs(header.peak) / peak : 1;
    *decoded = (UrDecoded){ur_signals_new_unset(1, samples->len, (int)rate),
                           fabs(header.start) <= LATEST_START_S ? header.start : 0, true,
                           samples->len < header.length};
    for (guint n = 0; n < samples->len; n++)
        decoded->signals->samples[n] = (float)(gain * values[n]);
    return true;
}
