#include "playback/channel-order.h"

#include <glib/gi18n.h>
#include <string.h>

#include "system/notes.h"

static char *list_channels(const UrChannelMap *map)
{
    GString *list = g_string_new(NULL);
    for (size_t n = 0; n < map->count; n++)
        g_string_append_printf(list, "%s%s", n > 0 ? " " : "",
                               ur_channel_choices[map->channels[n]].word);
    return g_string_free(list, FALSE);
}

static bool is_out_of_order(const UrChannelMap *map)
{
    for (size_t n = 1; map->is_named && n < map->count; n++)
        if (map->channels[n] < map->channels[n - 1])
            return true;
    return false;
}

static bool has_any_channel(const UrChannelMap *map)
{
    for (size_t n = 0; n < map->count; n++)
        if (map->channels[n] != UR_CHANNEL_NONE)
            return true;
    return false;
}

void ur_note_channel_names(const UrScene *scene, bool by_position, GStrvBuilder *notes)
{
    const UrChannelMap inputs = ur_scene_input_channels(scene);
    const UrChannelMap outputs = ur_scene_output_channels(scene);
    g_autofree char *from = list_channels(&inputs), *to = list_channels(&outputs);
    if (inputs.is_named)
        ur_note(notes, _("Input channels: %s."), from);
    if (outputs.is_named)
        ur_note(notes, _("Output channels: %s."), to);
    else if (!by_position && has_any_channel(&outputs))
        ur_note(notes, _("Not every loudspeaker has a channel of its own, so the outputs follow "
                         "their numbers. Set “channel” for each to name them."));
    if (by_position && (is_out_of_order(&inputs) || is_out_of_order(&outputs)))
        ur_note(notes,
                _("That is not the usual order of audio files and sound cards, FL FR FC LFE "
                  "RL RR SL SR. Renumber the loudspeakers, or route the channels to match."));
}

bool ur_check_true_stereo(const UrScene *scene, GError **error)
{
    const size_t inputs = ur_scene_input_channels(scene).count;
    return (inputs == 2 && scene->points.speaker_count == 2) ||
           ur_fail(
               error, UR_ERROR_INVALID,
               _("True stereo needs two inputs and two loudspeakers, not %zu and %zu. PipeWire, "
                 "CamillaDSP, BruteFIR and Equalizer APO take other numbers."),
               inputs, scene->points.speaker_count);
}

UrSignals *ur_true_stereo(const UrScene *scene, const UrSignals *filters)
{
    const UrChannelMap inputs = ur_scene_input_channels(scene);
    const UrChannelMap outputs = ur_scene_output_channels(scene);
    const size_t left_input = is_out_of_order(&inputs), left_output = is_out_of_order(&outputs);
    UrSignals *ordered = ur_signals_new(4, filters->length, filters->rate);
    for (size_t input = 0; input < 2; input++)
        for (size_t output = 0; output < 2; output++)
            memcpy(ur_signals_channel(ordered, 2 * input + output),
                   ur_signals_at(filters, output ^ left_output, input ^ left_input),
                   filters->length * sizeof(float));
    return ordered;
}
