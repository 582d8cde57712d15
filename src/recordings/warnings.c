#include "recordings/warnings.h"

#include <glib/gi18n.h>

#include "core/number.h"
#include "recordings/compare-pairs.h"
#include "scene/derived.h"

/* Past this many pairs, one sentence speaks for all. */
enum { MAX_NAMED_PAIRS = 3 };

/* Takes the sentence. */
static void add_once(GPtrArray *warnings, char *sentence)
{
    if (g_ptr_array_find_with_equal_func(warnings, sentence, g_str_equal, NULL))
        g_free(sentence);
    else
        g_ptr_array_add(warnings, sentence);
}

static void warn_of_files(GPtrArray *warnings, const UrTake *take, int rate)
{
    for (char **sentence = take->warnings; *sentence; sentence++)
        add_once(warnings, g_strdup(*sentence));
    for (size_t i = 0; i < take->shot_count; i++)
        if (take->shots[i].used && take->shots[i].file_rate != rate)
            add_once(warnings,
                     g_strdup_printf(_("Recordings at %d Hz were resampled to the scene’s "
                                       "%d Hz; their timing and level are kept."),
                                     take->shots[i].file_rate, rate));
}

static void warn_of_timing(GPtrArray *warnings, const UrRecordings *recordings,
                           const UrScene *scene)
{
    const size_t pairs = recordings->pair_count;
    size_t present = 0, disagreeing = 0;
    double worst = 0;
    for (size_t pair = 0; pair < pairs; pair++) {
        present += recordings->present[pair];
        disagreeing += recordings->pairs[pair].disagrees;
        worst = MAX(worst, fabs(recordings->pairs[pair].lateness));
    }
    const double speed = ur_scene_speed(scene);
    if (disagreeing > MAX_NAMED_PAIRS) {
        add_once(warnings,
                 g_strdup_printf(_("In %zu of %zu pairs the direct sound disagrees with the "
                                   "positions, by up to %s ms (%s m). Check the positions, which "
                                   "file belongs to which pair, and the alignment."),
                                 disagreeing, present, ur_number_fixed(1000 * worst, 2).text,
                                 ur_number_fixed(speed * worst, 2).text));
        return;
    }
    for (size_t pair = 0; pair < pairs; pair++) {
        const double lateness = recordings->pairs[pair].lateness;
        if (recordings->pairs[pair].disagrees)
            add_once(warnings,
                     g_strdup_printf(
                         lateness > 0 ? _("From loudspeaker %zu to microphone %zu, the direct "
                                          "sound is %s ms (%s m) later than the positions say.")
                                      : _("From loudspeaker %zu to microphone %zu, the direct "
                                          "sound is %s ms (%s m) earlier than the positions say."),
                         pair % scene->points.speaker_count + 1,
                         pair / scene->points.speaker_count + 1,
                         ur_number_fixed(1000 * fabs(lateness), 2).text,
                         ur_number_fixed(speed * fabs(lateness), 2).text));
    }
}

static void warn_of_polarity(GPtrArray *warnings, const UrRecordings *recordings,
                             const UrScene *scene)
{
    for (size_t pair = 0; pair < recordings->pair_count; pair++) {
        const size_t speaker = pair % scene->points.speaker_count + 1;
        const size_t microphone = pair / scene->points.speaker_count + 1;
        UrPointKind culprit;
        if (!recordings->pairs[pair].looks_reversed)
            continue;
        if (!ur_find_reversed_point(recordings, scene, pair, &culprit))
            add_once(warnings,
                     g_strdup_printf(_("The recording from loudspeaker %zu to microphone %zu seems "
                                       "to have the opposite polarity to the others."),
                                     speaker, microphone));
        else if (culprit == UR_SPEAKER)
            add_once(warnings, g_strdup_printf(_("Loudspeaker %zu seems to have the opposite "
                                                 "polarity to the others."),
                                               speaker));
        else
            add_once(warnings, g_strdup_printf(_("Microphone %zu seems to have the opposite "
                                                 "polarity to the others."),
                                               microphone));
    }
}

char **ur_collect_warnings(const UrRecordings *recordings, const UrScene *scene,
                           const UrSourcePulses *source)
{
    GPtrArray *warnings = g_ptr_array_new_null_terminated(1, g_free, TRUE);
    for (size_t pair = 0; pair < recordings->pair_count; pair++)
        if (recordings->pairs[pair].take)
            warn_of_files(warnings, recordings->pairs[pair].take, scene->simulation.rate);
    for (guint i = 0; i < source->warnings->len; i++)
        add_once(warnings, g_strdup(source->warnings->pdata[i]));
    warn_of_timing(warnings, recordings, scene);
    warn_of_polarity(warnings, recordings, scene);
    return (char **)g_ptr_array_free(warnings, FALSE);
}
