#include "patterns/load.h"

#include <glib/gi18n.h>
#include <glib/gstdio.h>
#include <pthread.h>

#include "causal/log-grid.h"
#include "causal/tone-curve.h"
#include "core/decibel.h"
#include "directions/sphere.h"
#include "patterns/from-sofa.h"
#include "patterns/level-table.h"
#include "scene/derived.h"
#include "scene/patterns.h"
#include "system/text-file.h"
#include "tables/curve-file.h"

typedef enum { SPEAKER_PATTERN, RECEIVER_PATTERN, FILTER } Use;

#define REFERENCE_HZ 1000.0

static void append_stamp(GString *stamp, const char *path)
{
    GStatBuf status = {0};
    if (path && g_stat(path, &status) == 0)
        g_string_append_printf(stamp, "%s %lld %lld.%ld\n", path, (long long)status.st_size,
                               (long long)status.st_mtim.tv_sec, status.st_mtim.tv_nsec);
}

char *ur_pattern_files_stamp(const UrScene *scene)
{
    GString *stamp = g_string_new(NULL);
    for (UrPointKind kind = UR_SPEAKER; kind <= UR_LISTENER; kind++) {
        for (size_t i = 0; i < ur_scene_point_count(scene, kind); i++) {
            const UrPoint *point = ur_scene_point(scene, kind, i);
            append_stamp(stamp, ur_point_pattern_file(point));
            append_stamp(stamp, point->filter ? point->filter[0] : NULL);
        }
    }
    return g_string_free(stamp, FALSE);
}

static UrMeasuredPattern *read_pattern(const char *path, Use use, int rate, GError **error)
{
    if (!path)
        return ur_sphere_pattern_new(rate);
    const bool is_sofa = ur_is_sofa_name(path);
    g_autoptr(UrSofa) sofa = is_sofa ? ur_sofa_read(path, error) : NULL;
    g_autofree char *text = is_sofa ? NULL : ur_text_read(path, error);
    if (!sofa && !text)
        return NULL;
    UrMeasuredPattern *pattern =
        sofa ? ur_pattern_from_sofa(sofa, use == SPEAKER_PATTERN, rate, error)
             : ur_level_table_parse(text, rate, error);
    g_autofree char *name = g_filename_display_name(path);
    if (!pattern)
        g_prefix_error(error, "%s: ", name);
    return pattern;
}

/* With 0 dB at 1 kHz, or at its loudest if it does not play there, and minimum phase. */
static UrSourceFilter *read_filter(const char *path, int rate, GError **error)
{
    g_autoptr(UrCurveFile) file = ur_curve_file_read(path, error);
    if (!file)
        return NULL;
    const double range_db = 60, silent_db = 20;
    const UrToneCurve curve = {file->count, file->hz, file->db};
    double loudest = -INFINITY;
    for (size_t n = 0; n < file->count; n++)
        loudest = fmax(loudest, file->db[n]);
    const double middle = ur_tone_curve_db(&curve, REFERENCE_HZ);
    const double reference = middle > loudest - silent_db ? middle : loudest;
    UrLogGrid grid;
    ur_log_grid_init(&grid, rate);
    UrSourceFilter *filter = g_new(UrSourceFilter, 1);
    filter->frequencies.count = filter->gain_db.count = filter->phase.count = grid.count;
    double power[UR_MAX_NODES];
    for (size_t node = 0; node < grid.count; node++) {
        filter->frequencies.values[node] = grid.hz[node];
        filter->gain_db.values[node] =
            fmax(ur_tone_curve_db(&curve, grid.hz[node]) - reference, -range_db);
        power[node] = pow(ur_amplitude_from_db(filter->gain_db.values[node]), 2);
    }
    double complex response[UR_MAX_NODES], before = 1;
    ur_log_grid_minimum_phase(&grid, power, response);
    double phase = 0;
    for (size_t node = 0; node < grid.count; node++) {
        phase += carg(response[node] / before);
        filter->phase.values[node] = phase * 180 / G_PI;
        before = response[node];
    }
    return filter;
}

/* With no path, the sphere. Failures are not kept. */
static const void *read_once(const char *path, Use use, int rate, GError **error)
{
    static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
    static GHashTable *kept;
    g_autoptr(GString) key = g_string_new(NULL);
    g_string_printf(key, "%d %d %d ", (int)use, rate, path != NULL);
    append_stamp(key, path);
    pthread_mutex_lock(&lock);
    if (!kept)
        kept = g_hash_table_new(g_str_hash, g_str_equal);
    void *value = g_hash_table_lookup(kept, key->str);
    if (!value) {
        value = use == FILTER ? (void *)read_filter(path, rate, error)
                              : read_pattern(path, use, rate, error);
        if (value)
            g_hash_table_insert(kept, g_strdup(key->str), value);
    }
    pthread_mutex_unlock(&lock);
    return value;
}

static bool blame(UrPointKind kind, size_t index, const char *key, GError **error)
{
    g_prefix_error(error, "[%s %zu] %s: ", ur_repeated_sections[kind].section, index + 1, key);
    return false;
}

bool ur_transducer_load(const UrScene *scene, UrPointKind kind, size_t index,
                        UrTransducer *transducer, GError **error)
{
    const UrPoint *point = ur_scene_point(scene, kind, index);
    const int rate = scene->simulation.rate;
    *transducer = ur_scene_transducer(scene, kind, index);
    if (point->filter) {
        transducer->filter = read_once(point->filter[0], FILTER, rate, error);
        if (!transducer->filter)
            return blame(kind, index, "filter", error);
    }
    if (transducer->kind != UR_PATTERN_MEASURED)
        return true;
    transducer->measured =
        read_once(ur_point_pattern_file(point),
                  kind == UR_SPEAKER ? SPEAKER_PATTERN : RECEIVER_PATTERN, rate, error);
    if (!transducer->measured)
        return blame(kind, index, "pattern", error);
    const size_t channels = transducer->measured->responses->inputs;
    if ((size_t)transducer->channel < channels)
        return true;
    g_set_error(error, UR_ERROR, UR_ERROR_INVALID, _("there is no channel %d; the pattern has %zu"),
                point->pattern_channel, channels);
    return blame(kind, index, "pattern-channel", error);
}

bool ur_setup_load(const UrScene *scene, UrSetup *setup, GError **error)
{
    *setup = ur_scene_setup(scene);
    for (size_t i = 0; i < setup->speaker_count; i++)
        if (!ur_transducer_load(scene, UR_SPEAKER, i, &setup->speaker_patterns[i], error))
            return false;
    for (size_t i = 0; i < setup->microphone_count; i++)
        if (!ur_transducer_load(scene, UR_MICROPHONE, i, &setup->microphone_patterns[i], error))
            return false;
    return true;
}
