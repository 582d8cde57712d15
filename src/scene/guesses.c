#include "scene/guesses.h"

#include <glib/gi18n.h>

#include "core/number.h"
#include "scene/derived.h"
#include "scene/routing.h"

#define LOWEST_SOUND_HZ 10.0

static bool is_same(UrVector a, UrVector b)
{
    return a.x == b.x && a.y == b.y && a.z == b.z;
}

bool ur_scene_size_is_guessed(const UrScene *scene)
{
    return is_same(scene->room.size, scene->guessed.size);
}

bool ur_scene_absorption_is_guessed(const UrScene *scene)
{
    double absorption[UR_WALL_COUNT][UR_BAND_COUNT];
    ur_walls_by_band(&scene->room.walls, absorption);
    for (int wall = 0; wall < UR_WALL_COUNT; wall++)
        for (int band = 0; band < UR_BAND_COUNT; band++)
            if (absorption[wall][band] != scene->guessed.absorption)
                return false;
    return true;
}

bool ur_point_is_placeholder(const UrPoint *point)
{
    return is_same(point->position, point->placeholder);
}

size_t ur_scene_count_placeholders(const UrScene *scene, UrPointKind kind)
{
    size_t count = 0;
    for (size_t i = 0; i < ur_scene_point_count(scene, kind); i++)
        count += ur_point_is_placeholder(ur_scene_point(scene, kind, i));
    return count;
}

bool ur_scene_has_placeholders(const UrScene *scene)
{
    return ur_scene_count_placeholders(scene, UR_SPEAKER) +
               ur_scene_count_placeholders(scene, UR_MICROPHONE) >
           0;
}

bool ur_scene_corrects_speakers_alone(const UrScene *scene)
{
    if (ur_scene_knowledge(scene) != UR_KNOWLEDGE_RECORDINGS || scene->recordings.count == 0)
        return false;
    const size_t count = scene->points.speaker_count;
    const UrRouting routing = ur_scene_routing(scene);
    for (size_t s = 0; s < count && count > 1; s++)
        if (routing.roles[s].band[1] > LOWEST_SOUND_HZ)
            return false;
    return routing.is_for_speakers;
}

/* NULL if there are none. */
static char *describe_placeholders(const UrScene *scene, UrPointKind kind)
{
    const size_t count = ur_scene_count_placeholders(scene, kind);
    if (count == 0)
        return NULL;
    g_autoptr(GString) numbers = g_string_new(NULL);
    for (size_t i = 0; i < ur_scene_point_count(scene, kind); i++)
        if (ur_point_is_placeholder(ur_scene_point(scene, kind, i)))
            g_string_append_printf(numbers, numbers->len ? ", %zu" : "%zu", i + 1);
    return g_strdup_printf(
        kind == UR_SPEAKER ? ngettext("Loudspeaker %s stands at a placeholder. Scores and filters "
                                      "mean nothing until you enter its true position.",
                                      "Loudspeakers %s stand at placeholders. Scores and filters "
                                      "mean nothing until you enter their true positions.",
                                      count)
                           : ngettext("Microphone %s stands at a placeholder. Scores and filters "
                                      "mean nothing until you enter its true position.",
                                      "Microphones %s stand at placeholders. Scores and filters "
                                      "mean nothing until you enter their true positions.",
                                      count),
        numbers->str);
}

char **ur_scene_describe_guesses(const UrScene *scene)
{
    GPtrArray *sentences = g_ptr_array_new();
    const bool needs_positions = !ur_scene_corrects_speakers_alone(scene);
    for (UrPointKind kind = UR_SPEAKER; kind <= UR_MICROPHONE && needs_positions; kind++) {
        char *sentence = describe_placeholders(scene, kind);
        if (sentence)
            g_ptr_array_add(sentences, sentence);
    }
    if (!needs_positions && ur_scene_has_placeholders(scene))
        g_ptr_array_add(sentences,
                        g_strdup(scene->points.speaker_count > 1
                                     ? _("The positions are not known, so each loudspeaker is "
                                         "corrected alone. With them, the loudspeakers could "
                                         "cancel each other’s echoes, which gains far more.")
                                     : _("The positions are not known, so the filter is designed "
                                         "for a head at each microphone.")));
    if (ur_scene_size_is_guessed(scene))
        g_ptr_array_add(sentences,
                        g_strdup_printf(_("The room’s size is not known; %s × %s × %s m is only a "
                                          "guess. Enter the true size."),
                                        ur_number_exact(scene->room.size.x).text,
                                        ur_number_exact(scene->room.size.y).text,
                                        ur_number_exact(scene->room.size.z).text));
    if (ur_scene_absorption_is_guessed(scene))
        g_ptr_array_add(sentences,
                        g_strdup_printf(_("The recordings show no clear decay, so the walls’ "
                                          "absorption of %s is only a guess."),
                                        ur_number_exact(scene->guessed.absorption).text));
    if (scene->guessed.pairs && scene->recordings.count > 0)
        g_ptr_array_add(
            sentences,
            g_strdup(_("Which recording belongs to which loudspeaker and microphone is a guess. "
                       "Check the pairs, then turn off “Guessed pairs” (guessed.pairs = no).")));
    g_ptr_array_add(sentences, NULL);
    return (char **)g_ptr_array_free(sentences, FALSE);
}

void ur_scene_carry_guesses(UrScene *fitted, const UrScene *given)
{
    if (ur_scene_size_is_guessed(given))
        fitted->guessed.size = fitted->room.size;
    for (UrPointKind kind = UR_SPEAKER; kind <= UR_MICROPHONE; kind++)
        for (size_t i = 0; i < ur_scene_point_count(given, kind); i++) {
            UrPoint *point = ur_scene_point(fitted, kind, i);
            if (ur_point_is_placeholder(ur_scene_point(given, kind, i)))
                point->placeholder = point->position;
        }
}
