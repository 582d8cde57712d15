#include "study/warnings.h"

#include <glib/gi18n.h>

#include "scene/derived.h"
#include "scene/guesses.h"
#include "scene/routing.h"

static void add(GStrvBuilder *warnings, char *sentence)
{
    g_strv_builder_add(warnings, sentence);
    g_free(sentence);
}

static void warn_of_late_sound(GStrvBuilder *warnings, const UrScene *scene, bool of_filters)
{
    for (size_t speaker = 0; speaker < scene->points.speaker_count; speaker++) {
        for (size_t microphone = 0; microphone < scene->points.microphone_count; microphone++) {
            const double arrival = ur_scene_arrival(scene, speaker, microphone);
            const double ms = 1000 * arrival / scene->simulation.rate;
            if (arrival >= scene->simulation.length)
                add(warnings, g_strdup_printf(_("Sound takes %.1f ms from loudspeaker %zu to "
                                                "microphone %zu, which is longer than the "
                                                "simulation; raise its length."),
                                              ms, speaker + 1, microphone + 1));
            else if (of_filters && arrival > (double)ur_scene_delay_samples(scene))
                add(warnings, g_strdup_printf(_("Sound takes %.1f ms from loudspeaker %zu to "
                                                "microphone %zu, which is longer than the delay "
                                                "D; no filter can make it arrive in time."),
                                              ms, speaker + 1, microphone + 1));
            else
                continue;
            return;
        }
    }
}

char **ur_scene_list_doubts(const UrScene *scene)
{
    g_autoptr(GStrvBuilder) warnings = g_strv_builder_new();
    g_auto(GStrv) guesses = ur_scene_describe_guesses(scene);
    g_strv_builder_addv(warnings, (const char **)guesses);
    if (scene->learned.is_poor)
        g_strv_builder_add(warnings,
                           _("Calibration ended in a poor fit, so this model may not be your room. "
                             "Check the room’s size and the positions, and calibrate again."));
    return g_strv_builder_end(warnings);
}

static char **list_warnings(const UrScene *scene, bool of_filters)
{
    g_autoptr(GStrvBuilder) warnings = g_strv_builder_new();
    g_auto(GStrv) doubts = ur_scene_list_doubts(scene);
    g_strv_builder_addv(warnings, (const char **)doubts);
    of_filters = of_filters && !ur_scene_has_listeners(scene);
    warn_of_late_sound(warnings, scene, of_filters);
    if (of_filters && scene->design.mode == UR_MODE_MATRIX &&
        scene->points.microphone_count > scene->points.speaker_count)
        g_strv_builder_add(warnings, _("Matrix mode has more microphones than loudspeakers, so it "
                                       "cannot give each its own signal; scalar mode has no such "
                                       "limit."));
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

char **ur_result_list_warnings(const UrResult *result)
{
    const UrScene *scene = result->scene;
    g_autoptr(GStrvBuilder) warnings = g_strv_builder_new();
    g_auto(GStrv) of_scene = ur_scene_list_warnings(scene);
    g_strv_builder_addv(warnings, (const char **)of_scene);
    if (result->truth->recordings)
        g_strv_builder_addv(warnings, (const char **)result->truth->recordings->warnings);
    if (!ur_scene_has_listeners(scene) && scene->design.mode == UR_MODE_MATRIX &&
        result->row_count < scene->points.microphone_count)
        g_strv_builder_add(warnings, _("Matrix mode scores only microphones that were measured "
                                       "from every loudspeaker; scalar mode scores each measured "
                                       "pair."));
    return g_strv_builder_end(warnings);
}
