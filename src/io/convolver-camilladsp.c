/* CamillaDSP's filters have one input and one output. So a mixer copies each input onto a channel
 * for each loudspeaker, each channel is filtered, and a second mixer sums them. */
#include <glib/gi18n.h>
#include <string.h>

#include "core/number.h"
#include "io/convolver-config.h"

static bool add_device(GString *text, const char *side, size_t channels, const char *alsa,
                       const char *stream, int version, GError **error)
{
    g_string_append_printf(text, "  %s:\n    type: %s\n    channels: %zu\n", side,
                           alsa ? "Alsa" : stream, channels);
    if (!alsa) {
        g_string_append_printf(text, "    format: %s\n", version >= 4 ? "F32_LE" : "FLOAT32LE");
        return true;
    }
    g_autofree char *device = ur_convolver_config_quote("CamillaDSP", alsa, G_MAXSIZE, error);
    if (device)
        g_string_append_printf(text, "    device: %s\n    format: %s\n", device,
                               version >= 4 ? "S32_LE" : "S32LE");
    return device != NULL;
}

static char *filter_name(const UrConvolverConfig *config, size_t channel)
{
    return g_strdup_printf("in%zu_to_out%zu", ur_signals_input(config->filters, channel) + 1,
                           ur_signals_output(config->filters, channel) + 1);
}

static void add_filters(GString *text, const UrConvolverConfig *config, const char *file)
{
    g_string_append(text, "\nfilters:\n");
    for (size_t channel = 0; channel < config->filters->channels; channel++) {
        g_autofree char *name = filter_name(config, channel);
        g_string_append_printf(text,
                               "  %s:\n    type: Conv\n    parameters:\n      type: Wav\n"
                               "      filename: %s\n      channel: %zu\n",
                               name, file, channel);
    }
}

static void begin_mixer(GString *text, const char *name, size_t inputs, size_t outputs)
{
    g_string_append_printf(text,
                           "  %s:\n    channels:\n      in: %zu\n      out: %zu\n    mapping:\n",
                           name, inputs, outputs);
}

static void add_mixers(GString *text, const UrConvolverConfig *config)
{
    const size_t paths = config->filters->channels;
    g_string_append(text, "\nmixers:\n");
    begin_mixer(text, "spread", config->filters->inputs, paths);
    for (size_t channel = 0; channel < paths; channel++)
        g_string_append_printf(text,
                               "      - dest: %zu\n        sources:\n"
                               "          - channel: %zu\n            gain: %s\n",
                               channel, ur_signals_input(config->filters, channel),
                               ur_number_fixed(config->gain_db, 4).text);
    begin_mixer(text, "sum", paths, config->filters->outputs);
    for (size_t channel = 0; channel < paths; channel++) {
        if (ur_signals_input(config->filters, channel) == 0)
            g_string_append_printf(text, "      - dest: %zu\n        sources:\n",
                                   ur_signals_output(config->filters, channel));
        g_string_append_printf(text, "          - channel: %zu\n            gain: 0.0\n", channel);
    }
}

static void add_pipeline(GString *text, const UrConvolverConfig *config, int version)
{
    g_string_append(text, "\npipeline:\n  - type: Mixer\n    name: spread\n");
    for (size_t channel = 0; channel < config->filters->channels; channel++) {
        g_autofree char *name = filter_name(config, channel);
        g_string_append_printf(text,
                               version >= 3 ? "  - type: Filter\n    channels: [%zu]\n"
                                            : "  - type: Filter\n    channel: %zu\n",
                               channel);
        g_string_append_printf(text, "    names: [%s]\n", name);
    }
    g_string_append(text, "  - type: Mixer\n    name: sum\n");
}

char *ur_camilladsp_config(const UrConvolverConfig *config, int version, GError **error)
{
    /* CamillaDSP looks beside the configuration first, so the two files can move together. */
    g_autofree char *name = g_path_get_basename(config->filter_path);
    if (strstr(name, "$samplerate$") || strstr(name, "$channels$"))
        return ur_fail_null(
            error, UR_ERROR_INVALID,
            _("CamillaDSP replaces $samplerate$ and $channels$ in file names. Choose a "
              "name without them."));
    g_autofree char *file = ur_convolver_config_quote("CamillaDSP", name, G_MAXSIZE, error);
    g_autoptr(GString) text = ur_convolver_config_begin(config);
    g_string_append_printf(text, "devices:\n  samplerate: %d\n  chunksize: %d\n",
                           config->filters->rate, UR_CONVOLVER_BLOCK);
    if (!file ||
        !add_device(text, "capture", config->filters->inputs, config->capture, "Stdin", version,
                    error) ||
        !add_device(text, "playback", config->filters->outputs, config->playback, "Stdout", version,
                    error))
        return NULL;
    add_filters(text, config, file);
    add_mixers(text, config);
    add_pipeline(text, config, version);
    return g_string_free(g_steal_pointer(&text), FALSE);
}
