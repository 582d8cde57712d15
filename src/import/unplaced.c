#include "import/unplaced.h"

#include "scene/guesses.h"

/* A support band that holds no sound. */
static const double no_band_hz[2] = {0, 1};

void ur_isolate_speakers(UrScene *scene)
{
    for (size_t s = 0; s < scene->points.speaker_count; s++) {
        UrPoint *speaker = &scene->points.speakers[s];
        if (speaker->role == UR_ROLE_MAIN && isnan(speaker->band[0]))
            memcpy(speaker->band, no_band_hz, sizeof no_band_hz);
    }
}

static bool ever_had_placeholders(const UrScene *scene)
{
    for (UrPointKind kind = UR_SPEAKER; kind <= UR_MICROPHONE; kind++)
        for (size_t i = 0; i < ur_scene_point_count(scene, kind); i++)
            if (!isnan(ur_scene_point(scene, kind, i)->placeholder.x))
                return true;
    return false;
}

static bool had_microphone_at(const UrScene *scene, UrVector point)
{
    for (size_t m = 0; m < scene->points.microphone_count; m++) {
        const UrPoint *microphone = &scene->points.microphones[m];
        const bool was_placed = isnan(microphone->placeholder.x);
        if (ur_distance(was_placed ? microphone->position : microphone->placeholder, point) == 0)
            return true;
    }
    return false;
}

void ur_forget_unplaced_design(UrScene *scene, const UrScene *before)
{
    if (!ever_had_placeholders(before))
        return;
    for (size_t s = 0; s < scene->points.speaker_count; s++) {
        double *band = scene->points.speakers[s].band;
        if (band[0] == no_band_hz[0] && band[1] == no_band_hz[1])
            band[0] = band[1] = NAN;
    }
    for (size_t i = scene->points.listener_count; i-- > 0;)
        if (had_microphone_at(before, scene->points.listeners[i].position))
            ur_scene_remove_point(scene, UR_LISTENER, i);
}
