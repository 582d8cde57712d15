#include "recordings/warnings.h"

#include <glib/gi18n.h>

#include "core/number.h"
#include "recordings/compare-pairs.h"
#include "system/notes.h"

/* With more mistimed pairs than this, one warning summarises them all. */
enum { MAX_NAMED_PAIRS = 3 };

static void warn_of_files(GStrvBuilder *warnings, const UrTake *take, int rate)
{
    g_strv_builder_addv(warnings, (const char **)take->warnings);
    for (size_t i = 0; i < take->shot_count; i++)
        if (take->shots[i].used && take->shots[i].file_rate != rate)
            ur_note(warnings,
                    _("Recordings at %d Hz were resampled to the scene’s %d Hz; their timing and "
                      "level are kept."),
                    take->shots[i].file_rate, rate);
}

static void warn_of_timing(GStrvBuilder *warnings, const UrRecordings *recordings,
                           const UrSetup *setup)
{
    const size_t pairs = recordings->pair_count;
    size_t present = 0, disagreeing = 0;
    double worst = 0;
    for (size_t pair = 0; pair < pairs; pair++) {
        present += recordings->present[pair];
        disagreeing += recordings->pairs[pair].disagrees;
        worst = MAX(worst, fabs(recordings->pairs[pair].lateness));
    }
    const double speed = setup->room.speed;
    if (disagreeing > MAX_NAMED_PAIRS) {
        ur_note(
            warnings,
            _("In %zu of %zu pairs the direct sound disagrees with the positions, by up to %s ms "
              "(%s m). Check the positions, which file belongs to which pair, and the alignment."),
            disagreeing, present, ur_number_fixed(1000 * worst, 2).text,
            ur_number_fixed(speed * worst, 2).text);
        return;
    }
    for (size_t pair = 0; pair < pairs; pair++) {
        const UrPairReport *report = &recordings->pairs[pair];
        const double lateness = report->lateness;
        if (report->disagrees)
            ur_note(warnings,
                    lateness > 0 ? _("From loudspeaker %zu to microphone %zu, the direct sound is "
                                     "%s ms (%s m) later than the positions say.")
                                 : _("From loudspeaker %zu to microphone %zu, the direct sound is "
                                     "%s ms (%s m) earlier than the positions say."),
                    report->speaker + 1, report->microphone + 1,
                    ur_number_fixed(1000 * fabs(lateness), 2).text,
                    ur_number_fixed(speed * fabs(lateness), 2).text);
    }
}

static void warn_of_polarity(GStrvBuilder *warnings, const UrRecordings *recordings)
{
    for (size_t pair = 0; pair < recordings->pair_count; pair++) {
        const UrPairReport *report = &recordings->pairs[pair];
        const size_t speaker = report->speaker + 1, microphone = report->microphone + 1;
        UrPointKind culprit;
        if (!report->looks_reversed)
            continue;
        if (!ur_find_reversed_point(recordings, report, &culprit))
            ur_note(warnings,
                    _("The recording from loudspeaker %zu to microphone %zu seems to have the "
                      "opposite polarity to the others."),
                    speaker, microphone);
        else if (culprit == UR_SPEAKER)
            ur_note(warnings,
                    _("Loudspeaker %zu seems to have the opposite polarity to the others."),
                    speaker);
        else
            ur_note(warnings,
                    _("Microphone %zu seems to have the opposite polarity to the others."),
                    microphone);
    }
}

char **ur_collect_warnings(const UrRecordings *recordings, const UrSetup *setup,
                           const UrSourcePulses *source)
{
    g_autoptr(GStrvBuilder) warnings = g_strv_builder_new();
    for (size_t pair = 0; pair < recordings->pair_count; pair++)
        if (recordings->pairs[pair].take)
            warn_of_files(warnings, recordings->pairs[pair].take, setup->sampling.rate);
    g_strv_builder_addv(warnings, (const char **)source->warnings);
    warn_of_timing(warnings, recordings, setup);
    warn_of_polarity(warnings, recordings);

    g_auto(GStrv) all = g_strv_builder_end(warnings);
    g_autoptr(GHashTable) seen = g_hash_table_new(g_str_hash, g_str_equal);
    for (char **sentence = all; *sentence; sentence++)
        if (g_hash_table_add(seen, *sentence))
            g_strv_builder_add(warnings, *sentence);
    return g_strv_builder_end(warnings);
}
