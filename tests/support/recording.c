#include "support/recording.h"

#include "core/number.h"
#include "core/random.h"
#include "io/audio-file.h"
#include "support/support.h"

static const UrVector places[2][4] = {
    {{{1.0, 1.1, 1.4}}, {{0.9, 2.9, 1.2}}, {{2.1, 0.8, 1.9}}, {{1.6, 2.0, 0.9}}},
    {{{3.9, 1.3, 1.3}}, {{3.2, 2.8, 1.6}}, {{4.2, 3.1, 1.1}}, {{2.9, 1.9, 2.0}}},
};

void ur_test_add_pulse(UrSignals *signals, size_t channel, double time, double gain,
                       double cutoff_hz)
{
    const double reach = 8 / cutoff_hz;
    const long last = MIN(lround((time + reach) * signals->rate), (long)signals->length - 1);
    for (long n = MAX(0, lround((time - reach) * signals->rate)); n <= last; n++) {
        const double t = (double)n / signals->rate - time, x = 2 * G_PI * cutoff_hz * t;
        const double window = pow(cos(G_PI / 2 * CLAMP(t / reach, -1, 1)), 4);
        ur_signals_channel(signals, channel)[n] +=
            (float)(gain * 2 * cutoff_hz / signals->rate * (x == 0 ? 1 : sin(x) / x) * window);
    }
}

void ur_test_add_noise(UrSignals *signals, double rms, guint32 seed)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(seed);
    for (size_t channel = 0; channel < signals->channels; channel++)
        for (size_t n = 0; n < signals->length; n++)
            ur_signals_channel(signals, channel)[n] += (float)(rms * ur_random_normal(random));
}

void ur_test_add_response(UrSignals *signals, size_t channel, double time, double gain,
                          guint32 seed)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(seed);
    ur_test_add_pulse(signals, channel, time, gain, 3000);
    for (int echo = 0; echo < 400; echo++) {
        const double later = 0.003 + (echo + g_rand_double(random)) * 0.001;
        const double sign = g_rand_boolean(random) ? 1 : -1;
        ur_test_add_pulse(signals, channel, time + later,
                          0.4 * sign * gain * pow(10, -3 * later / 0.3), 3000);
    }
}

const char *ur_test_save(const char *name, const UrSignals *signals)
{
    const char *path = ur_test_path(name);
    g_autofree char *folder = g_path_get_dirname(path);
    g_assert_cmpint(g_mkdir_with_parents(folder, 0700), ==, 0);
    g_autoptr(GError) error = NULL;
    ur_audio_write(path, signals, &error);
    g_assert_no_error(error);
    return path;
}

const char *ur_test_save_response(const char *name, int rate, double time, double gain,
                                  guint32 seed)
{
    g_autoptr(UrSignals) signals = ur_signals_new(1, (size_t)lround((time + 0.4) * rate), rate);
    ur_test_add_response(signals, 0, time, gain, seed);
    return ur_test_save(name, signals);
}

UrScene *ur_test_room(size_t speakers, size_t microphones, int rate)
{
    UrScene *scene = ur_scene_new();
    scene->room.size = (UrVector){{5, 4, 3}};
    scene->room.origin = UR_ORIGIN_CORNER;
    scene->room.speed = 343;
    scene->simulation.rate = rate;
    scene->simulation.length = 4096;
    scene->design.delay = 0.04;
    scene->design.mode = UR_MODE_SCALAR;
    for (size_t i = 0; i < speakers; i++)
        ur_scene_add_point(scene, UR_SPEAKER, places[UR_SPEAKER][i], NULL);
    for (size_t i = 0; i < microphones; i++)
        ur_scene_add_point(scene, UR_MICROPHONE, places[UR_MICROPHONE][i], NULL);
    return scene;
}

double ur_test_arrival(size_t speaker, size_t microphone)
{
    return ur_distance(places[UR_SPEAKER][speaker], places[UR_MICROPHONE][microphone]) / 343;
}

char *ur_test_room_table(size_t speakers, size_t microphones)
{
    GString *table = g_string_new("room 5 4 3\n");
    for (UrPointKind kind = UR_SPEAKER; kind <= UR_MICROPHONE; kind++)
        for (size_t i = 0; i < (kind == UR_SPEAKER ? speakers : microphones); i++)
            g_string_append_printf(table, "%s %zu %s %s %s\n", kind == UR_SPEAKER ? "s" : "m",
                                   i + 1, ur_number_exact(places[kind][i].x).text,
                                   ur_number_exact(places[kind][i].y).text,
                                   ur_number_exact(places[kind][i].z).text);
    return g_string_free(table, FALSE);
}

UrMeasurement *ur_test_measure(UrScene *scene, size_t speaker, size_t microphone, const char *path)
{
    UrMeasurement *measurement = ur_scene_find_measurement(scene, speaker, microphone);
    if (!measurement) {
        g_autofree char *name = g_strdup_printf("%zu-%zu", speaker + 1, microphone + 1);
        measurement = ur_scene_add_measurement(scene, name);
        measurement->speaker = (int)speaker + 1;
        measurement->microphone = (int)microphone + 1;
    }
    ur_append_path(&measurement->files, path);
    return measurement;
}

bool ur_test_mentions(char *const *sentences, const char *part)
{
    for (; *sentences; sentences++)
        if (strstr(*sentences, part))
            return true;
    return false;
}

UrRecordings *ur_test_prepare(const UrScene *scene)
{
    g_autoptr(UrRecordingCache) cache = ur_recording_cache_new();
    g_autoptr(GError) error = NULL;
    UrRecordings *recordings = ur_recordings_prepare(cache, scene, NULL, &error);
    g_assert_no_error(error);
    return recordings;
}
