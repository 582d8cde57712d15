/* Responses that other programs shifted, normalised or packed, and strays among them. */
#include "import/build.h"
#include "import/scan.h"
#include "support/recording.h"
#include "support/settings.h"

enum { RATE = 16000, LENGTH = 6400, POINTS = 3 };

#define LATENCY_S 0.0313

typedef double (*Latency)(size_t speaker, size_t microphone);

static UrImported *import(const char *folder, size_t speakers, size_t microphones)
{
    g_autofree char *table = ur_test_room_table(speakers, microphones);
    g_autofree char *name = g_strdup_printf("%s/positions.txt", folder);
    ur_test_write(name, table);
    g_autoptr(UrImportPlan) plan =
        ur_import_scan((const char *[]){ur_test_path(folder), NULL}, NULL, NULL);
    g_autoptr(GError) error = NULL;
    UrImported *imported =
        ur_import_build(plan, (const char *[]){"air.speed=343", NULL}, NULL, &error);
    g_assert_no_error(error);
    return imported;
}

static bool warns(const UrImported *imported, const char *part)
{
    return ur_test_mentions((char **)imported->warnings->pdata, part);
}

/* The direct sound falls with distance, and the echoes do not. */
static void add_pair(UrSignals *signals, size_t channel, size_t s, size_t m, double latency)
{
    const double time = latency + ur_test_arrival(s, m);
    ur_test_add_response(signals, channel, time, 0.1, 1);
    ur_test_add_pulse(signals, channel, time, 0.002 / ur_test_arrival(s, m), 3000);
}

static void normalise(UrSignals *signals)
{
    float peak = 0;
    for (size_t c = 0; c < signals->channels; c++)
        for (size_t n = 0; n < signals->length; n++)
            peak = fmaxf(peak, fabsf(ur_signals_channel(signals, c)[n]));
    for (size_t c = 0; c < signals->channels; c++)
        for (size_t n = 0; n < signals->length; n++)
            ur_signals_channel(signals, c)[n] /= peak;
}

static void save_set(const char *folder, Latency latency, bool is_normalised)
{
    for (size_t s = 0; s < POINTS; s++)
        for (size_t m = 0; m < POINTS; m++) {
            g_autoptr(UrSignals) signals = ur_signals_new(1, LENGTH, RATE);
            add_pair(signals, 0, s, m, latency(s, m));
            if (is_normalised)
                normalise(signals);
            g_autofree char *name = g_strdup_printf("%s/s%zu_m%zu.wav", folder, s + 1, m + 1);
            ur_test_save(name, signals);
        }
}

static double one_clock(size_t s, size_t m)
{
    return LATENCY_S;
}

static double peaks_together(size_t s, size_t m)
{
    return LATENCY_S - ur_test_arrival(s, m);
}

static double second_microphone_at_20_ms(size_t s, size_t m)
{
    return 0.02 - ur_test_arrival(s, 1);
}

static double by_speaker(size_t s, size_t m)
{
    return LATENCY_S + 0.0021 * (double)s;
}

static double by_microphone(size_t s, size_t m)
{
    return LATENCY_S + 0.043 * (double)m;
}

/* It might as well stand 70 cm further away. */
static double one_speaker_late(size_t s, size_t m)
{
    return LATENCY_S + (s == 1 ? 0.002 : 0);
}

static void test_shifts(void)
{
    static const struct {
        Latency latency;
        UrAlign align;
        const char *warning;
    } cases[] = {
        {one_clock, UR_ALIGN_COMMON, NULL},
        {peaks_together, UR_ALIGN_EACH, "peaks at one time"},
        {second_microphone_at_20_ms, UR_ALIGN_SPEAKER, "between the loudspeakers are lost"},
        {by_speaker, UR_ALIGN_SPEAKER, "or else most positions are wrong"},
        {by_microphone, UR_ALIGN_MICROPHONE, NULL},
        {one_speaker_late, UR_ALIGN_COMMON, "later than the positions say"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        save_set("shifted", cases[i].latency, false);
        g_autoptr(UrImported) imported = import("shifted", POINTS, POINTS);
        g_assert_cmpint(imported->scene->recordings.conditioning.align, ==, cases[i].align);
        g_assert_true(cases[i].warning ? warns(imported, cases[i].warning)
                                       : imported->warnings->len == 0);
        g_assert_cmpint(imported->can_locate, ==, i != 1 && i != 2);
        for (size_t pair = 0; pair < POINTS * POINTS && cases[i].latency != one_speaker_late;
             pair++) {
            const UrPairReport *report = &imported->recordings->pairs[pair];
            ur_assert_near(report->latency, cases[i].latency(report->speaker, report->microphone),
                           1e-5);
        }
    }
}

static void test_two_loudspeakers_at_one_time(void)
{
    for (size_t s = 0; s < 2; s++)
        ur_test_save_response(s ? "two/s2_m1.wav" : "two/s1_m1.wav", RATE, 0.0213, 0.3, s);
    g_autoptr(UrImported) imported = import("two", 2, 1);
    g_assert_cmpint(imported->scene->recordings.conditioning.align, ==, UR_ALIGN_COMMON);
    g_assert_true(warns(imported, "Correct the positions or"));
}

/* REW puts every peak at one sample, and says when the first sample was. */
static void test_rew_start_times(void)
{
    for (size_t s = 0; s < POINTS; s++) {
        g_autoptr(UrSignals) signals = ur_signals_new(1, LENGTH, RATE);
        add_pair(signals, 0, s, 0, 0.05 - ur_test_arrival(s, 0));
        g_autoptr(GString) text = g_string_new(NULL);
        g_string_printf(text,
                        "6.25E-5 // Sample interval (seconds)\n%.9f // Start time (seconds)\n",
                        ur_test_arrival(s, 0) - 0.05 + 0.0007);
        for (size_t n = 0; n < LENGTH; n++)
            g_string_append_printf(text, "%g\n", signals->samples[n]);
        g_autofree char *name = g_strdup_printf("rew/s%zu_m1.txt", s + 1);
        g_mkdir_with_parents(ur_test_path("rew"), 0700);
        ur_test_write(name, text->str);
    }
    g_autoptr(UrImported) imported = import("rew", POINTS, 1);
    g_assert_cmpuint(imported->warnings->len, ==, 0);
    ur_assert_near(imported->recordings->latency, 0.0007, 1e-5);
    for (size_t s = 0; s < POINTS; s++)
        ur_assert_near((double)ur_peak_index(ur_signals_channel(imported->recordings->responses, s),
                                             LENGTH / 2),
                       RATE * ur_test_arrival(s, 0), 0.6);
}

/* How far the pairs' levels spread, against the true ones. */
static double level_error_db(const UrSignals *got, const UrSignals *truth)
{
    double low = INFINITY, high = 0;
    for (size_t c = 0; c < truth->channels; c++) {
        const double ratio = ur_energy(ur_signals_channel(got, c), got->length) /
                             ur_energy(ur_signals_channel(truth, c), truth->length);
        low = fmin(low, ratio);
        high = fmax(high, ratio);
    }
    return 10 * log10(high / low);
}

static void test_normalised(void)
{
    save_set("true", one_clock, false);
    save_set("normalised", one_clock, true);
    g_autoptr(UrImported) truth = import("true", POINTS, POINTS);
    g_autoptr(UrImported) mended = import("normalised", POINTS, POINTS);
    g_assert_true(warns(mended, "normalised one by one") && warns(mended, "18 dB"));
    const double left = level_error_db(mended->recordings->responses, truth->recordings->responses);
    for (size_t i = 0; i < mended->scene->recordings.count; i++)
        mended->scene->recordings.measurements[i].gain_db = 0;
    g_autoptr(UrRecordings) unmended = ur_test_prepare(mended->scene);
    g_assert_cmpfloat(left, <,
                      level_error_db(unmended->responses, truth->recordings->responses) / 2);

    /* The channels of one file keep their levels. */
    for (size_t s = 0; s < 2; s++) {
        g_autoptr(UrSignals) signals = ur_signals_new(POINTS, LENGTH, RATE);
        for (size_t m = 0; m < POINTS; m++)
            add_pair(signals, m, s, m, LATENCY_S);
        normalise(signals);
        ur_test_save(s ? "files/s2.wav" : "files/s1.wav", signals);
    }
    g_autoptr(UrImported) files = import("files", 2, POINTS);
    const double gain = ur_scene_find_measurement(files->scene, 0, 0)->gain_db;
    g_assert_true(gain != 0 && gain == ur_scene_find_measurement(files->scene, 0, 2)->gain_db);
}

static void test_true_stereo(void)
{
    enum { OURS, TRUE_STEREO, TRIMMED };
    for (int kind = OURS; kind <= TRIMMED; kind++) {
        g_autoptr(UrSignals) signals = ur_signals_new(4, LENGTH, RATE);
        for (size_t s = 0; s < 2; s++)
            for (size_t m = 0; m < 2; m++)
                add_pair(signals, kind == OURS ? 2 * m + s : 2 * s + m, s, m,
                         (kind == TRIMMED ? peaks_together : one_clock)(s, m));
        ur_test_save("four/room.wav", signals);
        g_autoptr(UrImported) imported = import("four", 2, 2);
        g_assert_cmpint(ur_scene_find_measurement(imported->scene, 0, 1)->channel, ==,
                        kind == TRUE_STEREO ? 2 : 3);
        g_assert_cmpint(warns(imported, "true stereo"), ==, kind == TRIMMED);
        ur_test_save("named/Hall TrueStereo.wav", signals);
    }
    g_autoptr(UrImported) named = import("named", 2, 2);
    g_assert_cmpint(ur_scene_find_measurement(named->scene, 0, 1)->channel, ==, 2);
}

static void test_one_microphone_in_two_channels(void)
{
    for (size_t first = 0; first < 2; first++) {
        for (size_t s = 0; s < 2; s++) {
            g_autoptr(UrSignals) signals = ur_signals_new(2, LENGTH, RATE);
            for (size_t channel = first; channel < 2; channel++)
                add_pair(signals, channel, s, 0, LATENCY_S);
            ur_test_add_noise(signals, 1e-6, 1);
            ur_test_save(s ? "usb/R.wav" : "usb/L.wav", signals);
        }
        g_autoptr(UrImported) imported = import("usb", 2, 1);
        g_assert_cmpuint(imported->scene->recordings.count, ==, 2);
        g_assert_cmpint(imported->scene->recordings.measurements[1].channel, ==, (int)first + 1);
        g_assert_cmpuint(imported->warnings->len, ==, 0);
    }
}

static void test_strays(void)
{
    static const char *const names[] = {"strays/desk.wav", "strays/sofa.wav"};
    for (size_t m = 0; m < 2; m++)
        ur_test_save_response(names[m], RATE, LATENCY_S + ur_test_arrival(0, m), 0.3, m);
    g_autoptr(UrSignals) noise = ur_signals_new(1, LENGTH, RATE);
    ur_test_add_noise(noise, 0.01, 1);
    ur_test_save("strays/fridge.wav", noise);
    g_autoptr(UrSignals) talk = ur_signals_new(1, (size_t)4 * RATE, RATE);
    ur_test_add_noise(talk, 0.1, 2);
    for (size_t n = 0; n < talk->length; n++)
        talk->samples[n] *= (float)pow(sin(10.0 * (double)n / RATE), 8);
    ur_test_save("strays/talk.wav", talk);
    noise->length = 40;
    ur_test_save("strays/xyz.wav", noise);
    ur_test_write("strays/LICENSE", "Anyone may use these.");

    g_autoptr(UrImported) imported = import("strays", 1, 2);
    g_assert_cmpuint(imported->scene->recordings.count, ==, 2);
    g_assert_true(warns(imported, "like a response: fridge.wav, talk.wav, xyz.wav."));
    g_assert_false(warns(imported, "LICENSE"));
}

/* With nothing ahead of the direct sound, the noise is measured at the end. */
static void test_offset_and_fade(void)
{
    g_autoptr(UrSignals) signals = ur_signals_new(1, 24000, RATE);
    ur_test_add_response(signals, 0, 0.002, 0.3, 1);
    ur_test_add_noise(signals, 1e-4, 1);
    ur_test_save("plain/s1_m1.wav", signals);
    for (size_t n = 0; n < signals->length; n++) {
        const double gain = fmin(1, 2 * (1 - (double)n / (double)signals->length));
        signals->samples[n] = (float)(signals->samples[n] * gain * gain + 0.02);
    }
    ur_test_save("edited/s1_m1.wav", signals);
    g_autoptr(UrImported) plain = import("plain", 1, 1);
    g_autoptr(UrImported) edited = import("edited", 1, 1);
    g_assert_true(warns(edited, "DC offset") && plain->warnings->len == 0);
    const UrTake *truth = plain->recordings->pairs[0].take,
                 *got = edited->recordings->pairs[0].take;
    g_assert_cmpfloat(ur_test_error_db(got->response->samples, truth->response->samples, LENGTH), <,
                      -50);
    const size_t band = truth->noise.count - 3;
    ur_assert_near(got->noise.noise_db[band], truth->noise.noise_db[band], 1.5);
}

int main(int argc, char **argv)
{
    ur_test_init(&argc, &argv);
    g_test_add_func("/import-prepared/shifts", test_shifts);
    g_test_add_func("/import-prepared/two-at-one-time", test_two_loudspeakers_at_one_time);
    g_test_add_func("/import-prepared/rew-start-times", test_rew_start_times);
    g_test_add_func("/import-prepared/normalised", test_normalised);
    g_test_add_func("/import-prepared/true-stereo", test_true_stereo);
    g_test_add_func("/import-prepared/two-channels", test_one_microphone_in_two_channels);
    g_test_add_func("/import-prepared/strays", test_strays);
    g_test_add_func("/import-prepared/offset-and-fade", test_offset_and_fade);
    return g_test_run();
}
