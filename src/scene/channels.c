#include "scene/channels.h"

#include <glib/gi18n.h>

#include "scene/channel-names.h"
#include "scene/routing.h"

const UrChoice ur_channel_choices[] = {
    [UR_CHANNEL_AUTO] = {"auto", N_("From its name")},
    [UR_CHANNEL_NONE] = {"none", N_("None")},
    [UR_CHANNEL_FL] = {"FL", N_("Front left")},
    [UR_CHANNEL_FR] = {"FR", N_("Front right")},
    [UR_CHANNEL_FC] = {"FC", N_("Front centre")},
    [UR_CHANNEL_LFE] = {"LFE", N_("Subwoofer")},
    [UR_CHANNEL_RL] = {"RL", N_("Rear left")},
    [UR_CHANNEL_RR] = {"RR", N_("Rear right")},
    [UR_CHANNEL_SL] = {"SL", N_("Side left")},
    [UR_CHANNEL_SR] = {"SR", N_("Side right")},
    {NULL},
};

UrChannel ur_channel_from_name(const char *name)
{
    static const UrChannelRole roles[] = {
        [UR_CHANNEL_FL] = UR_FRONT_LEFT,   [UR_CHANNEL_FR] = UR_FRONT_RIGHT,
        [UR_CHANNEL_FC] = UR_FRONT_CENTRE, [UR_CHANNEL_LFE] = UR_LOW_FREQUENCY,
        [UR_CHANNEL_RL] = UR_BACK_LEFT,    [UR_CHANNEL_RR] = UR_BACK_RIGHT,
        [UR_CHANNEL_SL] = UR_SIDE_LEFT,    [UR_CHANNEL_SR] = UR_SIDE_RIGHT,
    };
    const UrChannelRole role = ur_whole_name_channel(name ? name : "");
    for (UrChannel channel = UR_CHANNEL_FL; channel <= UR_CHANNEL_SR; channel++)
        if (roles[channel] == role)
            return channel;
    return UR_CHANNEL_NONE;
}

UrChannel ur_speaker_channel(const UrPoint *speaker)
{
    return speaker->channel == UR_CHANNEL_AUTO ? ur_channel_from_name(speaker->name)
                                               : speaker->channel;
}

static void append(UrChannelMap *map, UrChannel channel)
{
    for (size_t n = 0; n < map->count; n++)
        map->is_named &= map->channels[n] != channel;
    map->is_named &= channel != UR_CHANNEL_NONE;
    map->channels[map->count++] = channel;
}

UrChannelMap ur_scene_output_channels(const UrScene *scene)
{
    UrChannelMap map = {.is_named = true};
    for (size_t speaker = 0; speaker < scene->points.speaker_count; speaker++)
        append(&map, ur_speaker_channel(&scene->points.speakers[speaker]));
    return map;
}

UrChannelMap ur_scene_input_channels(const UrScene *scene)
{
    const UrRouting routing = ur_scene_routing(scene);
    UrChannelMap map = {.is_named = true};
    for (size_t input = 0; input < routing.input_count; input++)
        append(&map, routing.is_for_speakers
                         ? ur_speaker_channel(&scene->points.speakers[routing.own_speakers[input]])
                         : UR_CHANNEL_NONE);
    return map;
}
