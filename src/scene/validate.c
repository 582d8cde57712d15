/* The rules that a scene must keep before anything is computed from it. */
#include <glib/gi18n.h>

#include "scene/derived.h"
#include "scene/patterns.h"
#include "scene/routing.h"
#include "scene/section.h"

typedef struct {
    const UrScene *scene;
    char **culprit;
    GError **error;
} Validation;

static bool blame(const Validation *validation, const char *section, const char *key)
{
    g_prefix_error(validation->error, "[%s] %s: ", section, key);
    if (validation->culprit)
        *validation->culprit = g_strconcat(section, ".", key, NULL);
    return false;
}

#define refuse(validation, section, key, ...)                                                      \
    (g_set_error((validation)->error, UR_ERROR, UR_ERROR_INVALID, __VA_ARGS__),                    \
     blame(validation, section, key))

static UrNumberText brief(double value)
{
    return ur_number_significant(value, 6);
}

static bool is_unset(const UrParameter *parameter, const void *owner)
{
    const void *address = ur_parameter_address(parameter, owner);
    if (parameter->kind == UR_VALUE_INTEGER)
        return *(const int *)address == 0;
    return parameter->kind == UR_VALUE_REAL && isnan(*(const double *)address);
}

static bool check_values(const UrSectionName *section, const void *owner, void *data)
{
    const Validation *validation = data;
    for (const UrParameter *const *row = ur_parameters_in(section->group); *row; row++) {
        const UrParameter *parameter = *row;
        if (!parameter->fallback && is_unset(parameter, owner))
            return refuse(validation, section->name, parameter->key, _("this key is missing"));
        if (!ur_parameter_check(parameter, owner, validation->error))
            return blame(validation, section->name, parameter->key);
        const double *band = ur_parameter_address(parameter, owner);
        if (parameter->count == 2 && g_strcmp0(parameter->unit, "Hz") == 0 && band[0] >= band[1])
            return refuse(validation, section->name, parameter->key,
                          _("the low edge, %s Hz, must lie below the high edge, %s Hz"),
                          brief(band[0]).text, brief(band[1]).text);
    }
    return true;
}

static bool check_inside(const Validation *validation, UrPointKind kind)
{
    const char *group = ur_repeated_sections[kind].section;
    const UrScene *scene = validation->scene;
    if (ur_scene_point_count(scene, kind) == 0 && kind != UR_LISTENER) {
        g_autofree char *section = g_strconcat(group, " 1", NULL);
        return refuse(validation, section, "position",
                      _("a scene needs at least one loudspeaker and one microphone"));
    }
    const UrVector centre = ur_scene_centre(scene);
    for (size_t i = 0; i < ur_scene_point_count(scene, kind); i++) {
        const UrVector position = ur_scene_point(scene, kind, i)->position;
        for (int axis = 0; axis < 3; axis++) {
            const double half = scene->room.size.axis[axis] / 2, rounding = 1e-8;
            if (fabs(position.axis[axis] - centre.axis[axis]) <= half + rounding)
                continue;
            g_autofree char *section = g_strdup_printf("%s %zu", group, i + 1);
            return refuse(validation, section, "position",
                          _("%c = %s m lies outside the room, which reaches from %s to %s m along "
                            "that axis"),
                          "xyz"[axis], brief(position.axis[axis]).text,
                          brief(centre.axis[axis] - half).text,
                          brief(centre.axis[axis] + half).text);
        }
    }
    return true;
}

static bool check_patterns(const Validation *validation)
{
    for (UrPointKind kind = UR_SPEAKER; kind <= UR_LISTENER; kind++) {
        for (size_t i = 0; i < ur_scene_point_count(validation->scene, kind); i++) {
            const UrPoint *point = ur_scene_point(validation->scene, kind, i);
            g_autofree char *section =
                g_strdup_printf("%s %zu", ur_repeated_sections[kind].section, i + 1);
            if (point->pattern && point->pattern[1])
                return refuse(validation, section, "pattern", _("it takes one file, not several"));
            if (point->filter && point->filter[1])
                return refuse(validation, section, "filter", _("it takes one file, not several"));
            if (fabs(point->aim[1]) > 90)
                return refuse(validation, section, "aim",
                              _("the elevation, %s°, must be from -90 to 90°"),
                              brief(point->aim[1]).text);
            if (point->pattern && g_str_equal(point->pattern[0], UR_SPHERE_PATTERN) &&
                point->pattern_channel > 2)
                return refuse(validation, section, "pattern-channel",
                              _("the sphere has two ears: 1 is the left, and 2 the right"));
        }
    }
    return true;
}

static bool check_apart(const Validation *validation)
{
    const UrScene *scene = validation->scene;
    const size_t speakers = scene->points.speaker_count;
    for (size_t pair = 0; pair < scene->points.microphone_count * speakers; pair++) {
        const size_t m = pair / speakers, s = pair % speakers;
        if (ur_distance(scene->points.microphones[m].position,
                        scene->points.speakers[s].position) >= UR_MIN_DISTANCE_M)
            continue;
        g_autofree char *section = g_strdup_printf("microphone %zu", m + 1);
        return refuse(validation, section, "position",
                      _("it lies on loudspeaker %zu, where the sound is infinitely loud; keep them "
                        "at least %s m apart"),
                      s + 1, brief(UR_MIN_DISTANCE_M).text);
    }
    return true;
}

static bool check_listeners(const Validation *validation)
{
    const UrScene *scene = validation->scene;
    const UrPoints *points = &scene->points;
    if (scene->design.target && scene->design.target[1])
        return refuse(validation, "inversion", "target", _("it takes one file, not several"));
    if (!ur_scene_has_listeners(scene))
        return true;
    size_t mains = 0;
    for (size_t s = 0; s < points->speaker_count; s++) {
        mains += points->speakers[s].role == UR_ROLE_MAIN;
        for (size_t i = 0; i < points->listener_count; i++) {
            const UrPoint *listener = &points->listeners[i];
            if (ur_distance(listener->position, points->speakers[s].position) >=
                listener->radius + UR_MIN_DISTANCE_M)
                continue;
            g_autofree char *section = g_strdup_printf("listener %zu", i + 1);
            return refuse(validation, section, "position",
                          _("loudspeaker %zu stands within its radius of %s m"), s + 1,
                          brief(listener->radius).text);
        }
    }
    return mains > 0 || refuse(validation, "speaker 1", "role",
                               _("at least one loudspeaker must be a main one"));
}

static bool check_sizes(const Validation *validation)
{
    const UrScene *scene = validation->scene;
    /* Matrix mode has an output for each microphone and input. */
    const size_t channels =
        MAX(scene->points.speaker_count,
            ur_scene_mode(scene) == UR_MODE_MATRIX ? scene->points.microphone_count : 0) *
        scene->points.microphone_count;
    const size_t longest = MAX((size_t)scene->simulation.length, ur_scene_filter_length(scene));
    if (channels * longest <= UR_MAX_TOTAL_SAMPLES)
        return true;
    g_set_error(validation->error, UR_ERROR, UR_ERROR_LIMIT,
                _("%zu signals of %zu samples are past the limit of %d samples in all; use at most "
                  "%zu samples, or fewer points"),
                channels, longest, UR_MAX_TOTAL_SAMPLES, UR_MAX_TOTAL_SAMPLES / channels);
    return blame(validation,
                 longest == (size_t)scene->simulation.length ? "simulation" : "inversion",
                 "length");
}

static bool check_timing(const Validation *validation)
{
    const UrScene *scene = validation->scene;
    const double nyquist = scene->simulation.rate / 2.0;
    const size_t filter_length = ur_scene_filter_length(scene);
    if (scene->simulation.highpass >= nyquist)
        return refuse(validation, "simulation", "highpass",
                      _("%s Hz must lie below half the sample rate, %s Hz"),
                      brief(scene->simulation.highpass).text, brief(nyquist).text);
    if (scene->scoring.band[0] >= nyquist)
        return refuse(validation, "evaluation", "band",
                      _("%s Hz must lie below half the sample rate, %s Hz"),
                      brief(scene->scoring.band[0]).text, brief(nyquist).text);
    if (ur_scene_delay_samples(scene) >= filter_length)
        return refuse(validation, "inversion", "delay",
                      _("%s s does not fit in a filter that lasts %s s; the unit is seconds"),
                      brief(scene->design.delay).text,
                      brief((double)filter_length / scene->simulation.rate).text);
    if (scene->scoring.tmin >= scene->scoring.early)
        return refuse(validation, "evaluation", "tmin",
                      _("%s s must be shorter than the early time, %s s"),
                      brief(scene->scoring.tmin).text, brief(scene->scoring.early).text);
    return true;
}

static bool check_measurements(const Validation *validation)
{
    const UrScene *scene = validation->scene;
    if (scene->scoring.against == UR_AGAINST_MEASURED && scene->recordings.count == 0)
        return refuse(validation, "evaluation", "against",
                      _("this scene has no measurements; choose auto, synthetic or model"));
    g_autoptr(GHashTable) names = g_hash_table_new(g_str_hash, g_str_equal);
    for (size_t i = 0; i < scene->recordings.count; i++) {
        const UrMeasurement *measurement = &scene->recordings.measurements[i];
        g_autofree char *section = g_strchomp(g_strconcat("measurement ", measurement->name, NULL));
        if ((size_t)measurement->speaker > scene->points.speaker_count)
            return refuse(validation, section, "speaker",
                          _("there is no loudspeaker %d; the scene has %zu"), measurement->speaker,
                          scene->points.speaker_count);
        if ((size_t)measurement->microphone > scene->points.microphone_count)
            return refuse(validation, section, "microphone",
                          _("there is no microphone %d; the scene has %zu"),
                          measurement->microphone, scene->points.microphone_count);
        if (!g_hash_table_add(names, measurement->name))
            return refuse(validation, section, "file", _("two measurements have this name"));
        const UrMeasurement *first = ur_scene_find_measurement(
            scene, (size_t)measurement->speaker - 1, (size_t)measurement->microphone - 1);
        if (first != measurement)
            return refuse(validation, section, "file",
                          _("[measurement %s] is of the same pair; to average both, list their "
                            "files in one section, with “;” between them"),
                          first->name);
    }
    return true;
}

static bool check_source(const Validation *validation)
{
    const UrSourceFilter *source = &validation->scene->learned.source;
    const size_t count = source->frequencies.count;
    for (size_t i = 1; i < count; i++)
        if (source->frequencies.values[i] <= source->frequencies.values[i - 1])
            return refuse(validation, "source", "filter-frequencies",
                          _("each frequency must be higher than the last"));
    const bool gain_fits = source->gain_db.count == count;
    return (gain_fits && source->phase.count == count) ||
           refuse(validation, "source", gain_fits ? "filter-phase" : "filter-gain",
                  _("there must be one number for each of filter-frequencies, which has %zu"),
                  count);
}

bool ur_scene_validate(const UrScene *scene, char **culprit, GError **error)
{
    Validation validation = {scene, culprit, error};
    return ur_scene_visit_sections(scene, check_values, &validation) &&
           check_inside(&validation, UR_SPEAKER) && check_inside(&validation, UR_MICROPHONE) &&
           check_inside(&validation, UR_LISTENER) && check_patterns(&validation) &&
           check_apart(&validation) && check_listeners(&validation) && check_sizes(&validation) &&
           check_timing(&validation) && check_measurements(&validation) &&
           check_source(&validation);
}
