#include "import/locate.h"

#include <glib/gi18n.h>

#include "core/number.h"
#include "import/labels.h"
#include "import/multilateration.h"
#include "import/prepared-timing.h"
#include "scene/derived.h"
#include "scene/guesses.h"

#define EAR_HEIGHT_M 1.2
#define MOST_RESIDUAL_M 0.06
#define MOST_DOUBT_M 0.5
#define SMALL_DOUBT_M 0.1

/* A subwoofer's direct sound has no sharp peak. */
static bool is_timed(const UrImported *imported, size_t speaker, size_t microphone)
{
    const UrRecordings *recordings = imported->recordings;
    const UrPoint *point = &imported->scene->points.speakers[speaker];
    return recordings->present[ur_signals_index(recordings->responses, microphone, speaker)] &&
           !ur_point_is_placeholder(point) &&
           !(point->name && ur_label_channel(point->name) == UR_LOW_FREQUENCY);
}

bool ur_import_can_locate(const UrImported *imported)
{
    const UrPoints *points = &imported->scene->points;
    for (size_t m = 0; m < points->microphone_count; m++) {
        size_t count = 0;
        for (size_t s = 0; s < points->speaker_count; s++)
            count += is_timed(imported, s, m);
        if (count < UR_LEAST_RANGES)
            return false;
    }
    return !ur_scene_size_is_guessed(imported->scene) &&
           !ur_recordings_look_trimmed(imported->recordings);
}

static UrMultilateration solve(const UrImported *imported)
{
    const UrScene *scene = imported->scene;
    const size_t speakers = scene->points.speaker_count;
    g_autofree double *ranges = g_new(double, speakers * scene->points.microphone_count);
    UrRanges set = {scene->room.size, speakers, scene->points.microphone_count, .ranges = ranges};
    for (size_t s = 0; s < speakers; s++)
        set.speakers[s] = ur_scene_centred(scene, UR_SPEAKER, s);
    for (size_t m = 0; m < set.microphone_count; m++) {
        set.heights[m] = ur_point_is_placeholder(&scene->points.microphones[m])
                             ? fmin(EAR_HEIGHT_M - set.room.z / 2, 0)
                             : ur_scene_centred(scene, UR_MICROPHONE, m).z;
        for (size_t s = 0; s < speakers; s++)
            ranges[ur_pair_index(speakers, m, s)] =
                is_timed(imported, s, m)
                    ? ur_take_arrival(ur_recordings_pair(imported->recordings, s, m)->take) *
                          ur_scene_speed(scene)
                    : NAN;
    }
    return ur_multilaterate(&set);
}

static UrNumberText centimetres(double metres)
{
    return ur_number_fixed(100 * metres, metres < SMALL_DOUBT_M);
}

static bool is_convincing(const UrMultilateration *found, GPtrArray *warnings)
{
    if (found->residual > MOST_RESIDUAL_M)
        ur_import_note(warnings,
                       _("The microphones were not located: the best places miss the arrival times "
                         "by %s cm. Check the loudspeakers’ positions, and that all recordings "
                         "share one timing reference."),
                       centimetres(found->residual).text);
    else if (found->doubt_sideways > MOST_DOUBT_M)
        ur_import_note(warnings,
                       _("The microphones were not located: places %s cm apart fit the arrival "
                         "times equally well. A loudspeaker in another direction would decide."),
                       centimetres(found->doubt_sideways).text);
    else
        return true;
    return false;
}

bool ur_import_locate(UrImported *imported)
{
    if (!ur_import_can_locate(imported)) {
        ur_import_note(imported->warnings,
                       _("The microphones were not located: that takes the room’s size, three "
                         "loudspeakers whose positions are known, and recordings whose peaks were "
                         "not shifted to one time."));
        return false;
    }
    const UrMultilateration found = solve(imported);
    if (!is_convincing(&found, imported->warnings))
        return false;

    UrScene *scene = imported->scene;
    const UrVector centre = ur_scene_centre(scene);
    for (size_t m = 0; m < scene->points.microphone_count; m++) {
        UrPoint *point = &scene->points.microphones[m];
        for (int axis = 0; axis < 3; axis++) {
            point->position.axis[axis] =
                round(1000 * (found.positions[m].axis[axis] + centre.axis[axis])) / 1000;
            point->placeholder.axis[axis] = NAN;
        }
    }
    if (ur_scene_count_placeholders(scene, UR_SPEAKER) == 0)
        scene->recordings.conditioning.align = UR_ALIGN_COMMON;
    ur_import_note(found.doubt_sideways > SMALL_DOUBT_M ? imported->warnings : imported->notes,
                   _("The microphones were located from the arrival times, with a residual of %s "
                     "cm. They could be %s cm off sideways, and %s cm in height."),
                   centimetres(found.residual).text, centimetres(found.doubt_sideways).text,
                   centimetres(found.doubt_in_height).text);
    return true;
}
