#include <glib/gi18n.h>
#include <string.h>

#include "core/number.h"
#include "io/convolver-config.h"

enum { MAX_FILTERS = 256, MAX_STRING_BYTES = 4000 };

static size_t partitions(const UrSignals *filters)
{
    return (filters->length + UR_CONVOLVER_BLOCK - 1) / UR_CONVOLVER_BLOCK;
}

/* Each filter fills whole partitions, since BruteFIR would otherwise read on into the next. */
GBytes *ur_brutefir_coefficients(const UrSignals *filters)
{
    const size_t stride = partitions(filters) * UR_CONVOLVER_BLOCK;
    guint32 *words = g_new0(guint32, filters->channels * stride);
    for (size_t c = 0; c < filters->channels; c++)
        memcpy(words + c * stride, ur_signals_channel(filters, c), filters->length * sizeof *words);
    for (size_t n = 0; n < filters->channels * stride; n++)
        words[n] = GUINT32_TO_LE(words[n]);
    return g_bytes_new_take(words, filters->channels * stride * sizeof *words);
}

/* All of them, so that the file also works with -nodefault. */
static void add_general_settings(GString *text, const UrSignals *filters)
{
    g_string_append_printf(text,
                           "float_bits: 32;\n"
                           "sampling_rate: %d;\n"
                           "filter_length: %d,%zu;\n"
                           "overflow_warnings: true;\n"
                           "show_progress: false;\n"
                           "max_dither_table_size: 0;\n"
                           "allow_poll_mode: false;\n"
                           "modules_path: \"/usr/lib/brutefir\";\n"
                           "powersave: false;\n"
                           "monitor_rate: false;\n"
                           "lock_memory: false;\n"
                           "sdf_length: -1;\n"
                           "safety_limit: 0;\n"
                           "convolver_config: \"~/.brutefir_convolver\";\n\n",
                           filters->rate, UR_CONVOLVER_BLOCK, partitions(filters));
}

static bool add_device(GString *text, const char *kind, size_t channels, const char *alsa,
                       const char *stream, GError **error)
{
    g_autofree char *device =
        ur_convolver_config_quote("BruteFIR", alsa ? alsa : stream, MAX_STRING_BYTES, error);
    if (!device)
        return false;
    g_string_append(text, kind);
    for (size_t c = 1; c <= channels; c++)
        g_string_append_printf(text, " \"%s %zu\"%s", kind, c, c < channels ? "," : " {\n");
    g_string_append_printf(text,
                           alsa
                               ? "    device: \"alsa\" { device: %s; };\n    sample: \"S32_LE\";\n"
                               : "    device: \"file\" { path: %s; };\n    sample: \"FLOAT_LE\";\n",
                           device);
    g_string_append_printf(text, "    channels: %zu;\n};\n\n", channels);
    return true;
}

static void add_path(GString *text, const UrConvolverConfig *config, size_t channel,
                     const char *path)
{
    const size_t bytes = partitions(config->filters) * UR_CONVOLVER_BLOCK * sizeof(float);
    const size_t input = ur_signals_input(config->filters, channel) + 1,
                 output = ur_signals_output(config->filters, channel) + 1;
    g_autofree char *name = g_strdup_printf("\"%zu to %zu\"", input, output);
    g_string_append_printf(text,
                           "coeff %s {\n"
                           "    filename: %s;\n"
                           "    format: \"FLOAT_LE\";\n"
                           "    skip: %zu;\n"
                           "    attenuation: %s;\n"
                           "};\n"
                           "filter %s {\n"
                           "    from_inputs: \"input %zu\";\n"
                           "    to_outputs: \"output %zu\";\n"
                           "    coeff: %s;\n"
                           "};\n\n",
                           name, path, channel * bytes, ur_number_fixed(-config->gain_db, 4).text,
                           name, input, output, name);
}

char *ur_brutefir_config(const UrConvolverConfig *config, GError **error)
{
    if (config->filters->channels > MAX_FILTERS)
        return ur_fail_null(error, UR_ERROR_LIMIT,
                            _("BruteFIR runs at most %d filters; this scene has %zu."), MAX_FILTERS,
                            config->filters->channels);
    g_autofree char *path =
        ur_convolver_config_quote("BruteFIR", config->filter_path, MAX_STRING_BYTES, error);
    g_autoptr(GString) text = ur_convolver_config_begin(config);
    add_general_settings(text, config->filters);
    if (!path ||
        !add_device(text, "input", config->filters->inputs, config->capture, "/dev/stdin", error) ||
        !add_device(text, "output", config->filters->outputs, config->playback, "/dev/stdout",
                    error))
        return NULL;
    for (size_t channel = 0; channel < config->filters->channels; channel++)
        add_path(text, config, channel, path);
    return g_string_free(g_steal_pointer(&text), FALSE);
}
