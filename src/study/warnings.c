#include "study/warnings.h"

#include <glib/gi18n.h>

#include "scene/derived.h"

static void add(GStrvBuilder *warnings, char *sentence)
{
    g_strv_builder_add(warnings, sentence);
    g_free(sentence);
}

static void warn_of_late_sound(GStrvBuilder *warnings, const UrScene *scene)
{
    for (size_t speaker = 0; speaker < scene->speaker_count; speaker++) {
        for (size_t microphone = 0; microphone < scene->microphone_count; microphone++) {
            const double arrival = ur_scene_arrival(scene, speaker, microphone);
            const double ms = 1000 * arrival / scene->rate;
            if (arrival >= scene->length)
                add(warnings, g_strdup_printf(_("Sound takes %.1f ms from loudspeaker %zu to "
                                                "microphone %zu, which is longer than the "
                                                "simulation; raise its length."),
                                              ms, speaker + 1, microphone + 1));
            else if (arrival > (double)ur_scene_delay_samples(scene))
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

char **ur_result_list_warnings(const UrResult *result)
{
    const UrScene *scene = result->scene;
    g_autoptr(GStrvBuilder) warnings = g_strv_builder_new();
    if (result->truth->recordings)
        g_strv_builder_addv(warnings, (const char **)result->truth->recordings->warnings);
    warn_of_late_sound(warnings, scene);
    if (scene->mode == UR_MODE_MATRIX && scene->microphone_count > scene->speaker_count)
        g_strv_builder_add(warnings, _("Matrix mode has more microphones than loudspeakers, so it "
                                       "cannot give each its own signal; scalar mode has no such "
                                       "limit."));
    if (scene->mode == UR_MODE_MATRIX && result->row_count < scene->microphone_count)
        g_strv_builder_add(warnings, _("Matrix mode scores only microphones that were measured "
                                       "from every loudspeaker; scalar mode scores each measured "
                                       "pair."));
    return g_strv_builder_end(warnings);
}
