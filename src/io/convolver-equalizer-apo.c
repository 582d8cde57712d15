/* Equalizer APO gives a file's channels to the selected ones in turn. So each input is copied onto
 * a virtual channel for each loudspeaker, all of those are filtered, and then they are summed. */
#include <glib/gi18n.h>
#include <string.h>

#include "core/number.h"
#include "io/convolver-config.h"

/* What Windows forbids in a name, and the mark that begins an expression. */
#define FORBIDDEN "<>:\"\\|?*`"

static void add_channel(GString *text, const UrChannelMap *map, size_t index)
{
    static const char *const words[] = {
        [UR_CHANNEL_FL] = "L",    [UR_CHANNEL_FR] = "R",  [UR_CHANNEL_FC] = "C",
        [UR_CHANNEL_LFE] = "LFE", [UR_CHANNEL_RL] = "RL", [UR_CHANNEL_RR] = "RR",
        [UR_CHANNEL_SL] = "SL",   [UR_CHANNEL_SR] = "SR"};
    if (map->is_named)
        g_string_append(text, words[map->channels[index]]);
    else
        g_string_append_printf(text, "%zu", index + 1);
}

/* In capitals, since the Channel command turns its words into them. */
static void add_path(GString *text, const char *ahead, size_t output, size_t input)
{
    g_string_append_printf(text, "%sIN%zu_TO_OUT%zu", ahead, input + 1, output + 1);
}

/* The channels of the least of stereo, quadraphony, 5.1 and 7.1 that holds the map. A side channel
 * stands in for a rear one that a device lacks, and the other way round. */
static size_t channels_needed(const UrChannelMap *map)
{
    if (!map->is_named)
        return map->count;
    bool has[UR_CHANNEL_SR + 1] = {0};
    for (size_t n = 0; n < map->count; n++)
        has[map->channels[n]] = true;
    const bool rear = has[UR_CHANNEL_RL] || has[UR_CHANNEL_RR];
    const bool side = has[UR_CHANNEL_SL] || has[UR_CHANNEL_SR];
    if (rear && side)
        return 8;
    if (has[UR_CHANNEL_FC] || has[UR_CHANNEL_LFE])
        return 6;
    return rear || side ? 4 : 2;
}

size_t ur_equalizer_apo_channels(const UrChannelMap *inputs, const UrChannelMap *outputs)
{
    return MAX(channels_needed(inputs), channels_needed(outputs));
}

/* The inputs are then silenced, lest one that is no loudspeaker's channel play unfiltered. */
static void add_spread(GString *text, const UrConvolverConfig *config)
{
    for (size_t output = 0; output < config->filters->outputs; output++) {
        g_string_append(text, "Copy:");
        for (size_t input = 0; input < config->filters->inputs; input++) {
            add_path(text, " ", output, input);
            add_channel(g_string_append_c(text, '='), config->inputs, input);
        }
        g_string_append_c(text, '\n');
    }
    g_string_append(text, "Copy:");
    for (size_t input = 0; input < config->filters->inputs; input++) {
        add_channel(g_string_append_c(text, ' '), config->inputs, input);
        g_string_append(text, "=0.0");
    }
    g_string_append_c(text, '\n');
}

static void add_filters(GString *text, const UrConvolverConfig *config, const char *file)
{
    g_string_append(text, "Channel:");
    for (size_t output = 0; output < config->filters->outputs; output++)
        for (size_t input = 0; input < config->filters->inputs; input++)
            add_path(text, " ", output, input);
    g_string_append_printf(text, "\nPreamp: %s dB\nConvolution: %s\nChannel: all\n",
                           ur_number_fixed(config->gain_db, 4).text, file);
}

static void add_sums(GString *text, const UrConvolverConfig *config)
{
    for (size_t output = 0; output < config->filters->outputs; output++) {
        add_channel(g_string_append(text, "Copy: "), config->outputs, output);
        for (size_t input = 0; input < config->filters->inputs; input++)
            add_path(text, input == 0 ? "=" : "+", output, input);
        g_string_append_c(text, '\n');
    }
}

char *ur_equalizer_apo_config(const UrConvolverConfig *config, GError **error)
{
    /* The name stands unquoted, and is sought beside the configuration. */
    g_autofree char *name = g_path_get_basename(config->filter_path);
    g_autofree char *checked = ur_convolver_config_quote("Equalizer APO", name, G_MAXSIZE, error);
    if (!checked)
        return NULL;
    if (strpbrk(name, FORBIDDEN) || g_unichar_isspace(g_utf8_get_char(name)))
        return ur_fail_null(error, UR_ERROR_INVALID,
                            _("Equalizer APO cannot be given “%s”. Choose a name without a leading "
                              "space, and without any of %s"),
                            name, FORBIDDEN);
    GString *text = ur_convolver_config_begin(config);
    /* At another rate it would skip the filters yet mix the channels, and a source that the device
     * lacks would count as a constant of full scale. */
    g_string_append_printf(text, "If: sampleRate == %d\nIf: outputChannelCount >= %zu\n",
                           config->filters->rate,
                           ur_equalizer_apo_channels(config->inputs, config->outputs));
    add_spread(text, config);
    add_filters(text, config, name);
    add_sums(text, config);
    g_string_append(text, "EndIf:\nEndIf:\n");
    return g_string_free(text, FALSE);
}
