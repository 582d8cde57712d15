#include "study/warnings.h"

#include <glib/gi18n.h>

#include "scene/derived.h"
#include "scene/guesses.h"
#include "scene/routing.h"
#include "scene/stages.h"
#include "system/notes.h"

static void warn_of_late_sound(GStrvBuilder *warnings, const UrScene *scene, bool of_filters)
{
    for (size_t speaker = 0; speaker < scene->points.speaker_count; speaker++) {
        for (size_t microphone = 0; microphone < scene->points.microphone_count; microphone++) {
            const double arrival = ur_scene_arrival(scene, speaker, microphone);
            const double ms = 1000 * arrival / scene->simulation.rate;
            if (arrival >= scene->simulation.length)
                ur_note(warnings,
                        _("Sound takes %.1f ms from loudspeaker %zu to "
                          "microphone %zu, which is longer than the "
                          "simulation; raise its length."),
                        ms, speaker + 1, microphone + 1);
            else if (of_filters && arrival > (double)ur_scene_delay_samples(scene))
                ur_note(warnings,
                        _("Sound takes %.1f ms from loudspeaker %zu to "
                          "microphone %zu, which is longer than the delay "
                          "D; no filter can make it arrive in time."),
                        ms, speaker + 1, microphone + 1);
            else
                continue;
            return;
        }
    }
}

static void warn_of_short_delay(GStrvBuilder *warnings, const UrScene *scene)
{
    const UrRouting routing = ur_scene_routing(scene);
    double longest = 0;
    size_t latest = 0;
    for (size_t input = 0; input < routing.input_count; input++) {
        const double flight =
            ur_distance(ur_scene_centred(scene, UR_SPEAKER, routing.own_speakers[input]),
                        routing.listeners[routing.is_for_speakers ? 0 : input].position) /
            ur_scene_speed(scene);
        if (flight > longest) {
            longest = flight;
            latest = input;
        }
    }
    if (longest > scene->design.delay)
        ur_note(warnings,
                _("Sound takes %.1f ms from loudspeaker %zu to listener %zu, "
                  "which is longer than the delay D; it arrives late, and "
                  "the filters have no time to prepare. Raise D."),
                1000 * longest, routing.own_speakers[latest] + 1,
                routing.is_for_speakers ? 1 : latest + 1);
}

static void warn_for_listeners(GStrvBuilder *warnings, const UrScene *scene)
{
    warn_of_short_delay(warnings, scene);
    const unsigned reads = ur_stage_inputs(scene, UR_STAGE_PREPARE);
    if (reads & UR_STAGE_STAND_IN)
        g_strv_builder_add(warnings, _("The scene has no recordings, so the synthetic stand-in "
                                       "plays their part; these filters suit no real room."));
    if (reads & UR_STAGE_RECORDINGS && scene->points.speaker_count > 1 &&
        !ur_scene_corrects_speakers_alone(scene) &&
        (scene->recordings.conditioning.align == UR_ALIGN_EACH ||
         scene->recordings.conditioning.align == UR_ALIGN_SPEAKER))
        g_strv_builder_add(warnings,
                           _("The recordings are aligned separately, so the timing between the "
                             "loudspeakers rests on the taped positions alone. The scores cannot "
                             "show an error in it; record with a timing reference to be sure."));
}

static bool has_roles(const UrScene *scene)
{
    for (size_t speaker = 0; speaker < scene->points.speaker_count; speaker++)
        if (scene->points.speakers[speaker].role != UR_ROLE_MAIN ||
            !isnan(scene->points.speakers[speaker].band[0]))
            return true;
    return false;
}

static void warn_for_microphones(GStrvBuilder *warnings, const UrScene *scene)
{
    if (scene->points.listener_count > 0 || has_roles(scene))
        g_strv_builder_add(warnings,
                           _("This method designs for the microphones; only the causal "
                             "one reads listeners and the loudspeakers’ roles and bands."));
    if (scene->design.mode == UR_MODE_MATRIX &&
        scene->points.microphone_count > scene->points.speaker_count)
        g_strv_builder_add(warnings, _("Matrix mode has more microphones than loudspeakers, so it "
                                       "cannot give each its own signal; scalar mode has no such "
                                       "limit."));
}

static bool reads_room(const UrScene *scene)
{
    return (ur_stages_needed(scene, UR_STAGE_FILTERS) | ur_stages_needed(scene, UR_STAGE_TRUTH)) &
           (UR_STAGE_ROOM | UR_STAGE_MODEL | UR_STAGE_STAND_IN);
}

static void add_doubts(GStrvBuilder *warnings, const UrScene *scene, bool of_room)
{
    g_autoptr(UrScene) without_room = of_room ? NULL : ur_scene_copy(scene);
    if (without_room)
        without_room->guessed.size.x = without_room->guessed.absorption = NAN;
    g_auto(GStrv) guesses = ur_scene_describe_guesses(without_room ? without_room : scene);
    g_strv_builder_addv(warnings, (const char **)guesses);
    if (of_room && scene->learned.is_poor)
        g_strv_builder_add(warnings,
                           _("Calibration ended in a poor fit, so this model may not be your room. "
                             "Check the room’s size and the positions, and calibrate again."));
}

char **ur_scene_list_doubts(const UrScene *scene)
{
    g_autoptr(GStrvBuilder) warnings = g_strv_builder_new();
    add_doubts(warnings, scene, reads_room(scene));
    return g_strv_builder_end(warnings);
}

static char **list_warnings(const UrScene *scene, bool of_filters)
{
    g_autoptr(GStrvBuilder) warnings = g_strv_builder_new();
    const bool has_listeners = ur_scene_has_listeners(scene);
    add_doubts(warnings, scene, !of_filters || reads_room(scene));
    warn_of_late_sound(warnings, scene, of_filters && !has_listeners);
    if (of_filters)
        (has_listeners ? warn_for_listeners : warn_for_microphones)(warnings, scene);
    return g_strv_builder_end(warnings);
}

char **ur_scene_list_warnings(const UrScene *scene)
{
    return list_warnings(scene, true);
}

char **ur_scene_list_model_warnings(const UrScene *scene)
{
    return list_warnings(scene, false);
}

static bool has_row(const UrResult *result, size_t microphone)
{
    for (size_t row = 0; row < result->row_count + result->outside_count; row++)
        if (result->scores[row].microphone == (int)microphone)
            return true;
    return false;
}

static void warn_of_missing_pairs(GStrvBuilder *warnings, const UrResult *result)
{
    const UrSignals *pairs = result->truth->responses;
    g_autoptr(GString) numbers = g_string_new(NULL);
    size_t count = 0;
    for (size_t microphone = 0; microphone < pairs->outputs; microphone++) {
        const bool *present = result->truth->present + ur_signals_index(pairs, microphone, 0);
        if (memchr(present, true, pairs->inputs) && memchr(present, false, pairs->inputs) &&
            !has_row(result, microphone))
            g_string_append_printf(numbers, count++ ? ", %zu" : "%zu", microphone + 1);
    }
    if (count > 0)
        ur_note(warnings,
                ngettext("Microphone %s cannot score the filters, as it was not "
                         "measured from every loudspeaker.",
                         "Microphones %s cannot score the filters, as they were not "
                         "measured from every loudspeaker.",
                         count),
                numbers->str);
}

char **ur_result_list_warnings(const UrResult *result)
{
    const UrScene *scene = result->scene;
    g_autoptr(GStrvBuilder) warnings = g_strv_builder_new();
    g_auto(GStrv) of_scene = ur_scene_list_warnings(scene);
    g_strv_builder_addv(warnings, (const char **)of_scene);
    if (result->truth->recordings)
        g_strv_builder_addv(warnings, (const char **)result->truth->recordings->warnings);
    if (ur_scene_has_listeners(scene))
        warn_of_missing_pairs(warnings, result);
    else if (scene->design.mode == UR_MODE_MATRIX &&
             result->row_count < scene->points.microphone_count)
        g_strv_builder_add(warnings, _("Matrix mode scores only microphones that were measured "
                                       "from every loudspeaker; scalar mode scores each measured "
                                       "pair."));
    return g_strv_builder_end(warnings);
}
