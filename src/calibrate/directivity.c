#include "calibrate/directivity.h"

#include <glib/gi18n.h>

#include "patterns/load.h"
#include "scene/patterns.h"

static bool check_point(const UrScene *scene, UrPointKind kind, int number, GError **error)
{
    if (number < 1 || (size_t)number > ur_scene_point_count(scene, kind))
        return true;
    const size_t index = (size_t)number - 1;
    UrTransducer transducer;
    if (ur_point_pattern_kind(ur_scene_point(scene, kind, index)) != UR_PATTERN_MEASURED)
        return ur_transducer_load(scene, kind, index, &transducer, error);
    return ur_fail(error, UR_ERROR_INVALID,
                   kind == UR_SPEAKER
                       ? _("Calibration cannot model the measured pattern of loudspeaker %d. "
                           "Choose “two-way” for it.")
                       : _("Calibration cannot model microphone %d, which is an ear or has a "
                           "measured pattern. Calibrate with recordings at points."),
                   number);
}

bool ur_check_fit_patterns(const UrScene *scene, GError **error)
{
    for (size_t i = 0; i < scene->recordings.count; i++) {
        const UrMeasurement *one = &scene->recordings.measurements[i];
        if (!check_point(scene, UR_SPEAKER, one->speaker, error) ||
            !check_point(scene, UR_MICROPHONE, one->microphone, error))
            return false;
    }
    return true;
}

static void make_two_way(UrPoint *speaker)
{
    if (!speaker->pattern)
        speaker->pattern = g_strsplit("two-way", " ", 1);
}

UrScene *ur_with_two_way_speakers(const UrScene *given, const GArray *pairs)
{
    UrScene *scene = ur_scene_copy(given);
    for (guint i = 0; i < pairs->len; i++)
        make_two_way(&scene->points.speakers[g_array_index(pairs, UrFitPair, i).speaker]);
    return scene;
}

void ur_direct_held_out_speaker(UrScene *test, const UrScene *whole, size_t speaker)
{
    if (ur_point_pattern_kind(&whole->points.speakers[speaker]) != UR_PATTERN_TWO_WAY)
        return;
    UrPoint *point = &test->points.speakers[speaker];
    make_two_way(point);
    ur_scene_turn_point(test, UR_SPEAKER, speaker, ur_scene_aim(whole, UR_SPEAKER, speaker));
    double count = 0;
    for (size_t i = 0; i < test->points.speaker_count; i++) {
        const UrTransducer other = ur_scene_transducer(test, UR_SPEAKER, i);
        if (i == speaker || other.kind != UR_PATTERN_TWO_WAY)
            continue;
        for (int band = 0; band < UR_BAND_COUNT; band++) {
            const double sum = count > 0 ? count * point->directivity[band] : 0;
            point->directivity[band] = (sum + other.directivity_db[band]) / (count + 1);
        }
        count++;
    }
}
