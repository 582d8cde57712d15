/* Averaged shots, source pulses, and signal against noise. */
#include "core/butterworth.h"
#include "core/decibel.h"
#include "support/recording.h"
#include "support/support.h"

enum { RATE = 16000, LENGTH = 8000 };

#define NOISE_RMS 0.002

static void add_shot(UrScene *scene, const char *name, double time, double gain, guint32 room)
{
    g_autoptr(UrSignals) shot = ur_signals_new(1, LENGTH, RATE);
    ur_test_add_response(shot, 0, time, gain, room);
    ur_test_add_noise(shot, NOISE_RMS, g_str_hash(name));
    ur_test_measure(scene, 0, 0, ur_test_save(name, shot));
}

static double error_rms(const UrRecordings *recordings, double gain)
{
    g_autoptr(UrSignals) expected = ur_signals_new(1, LENGTH / 2, RATE);
    ur_test_add_response(expected, 0, ur_test_arrival(0, 0), gain, 1);
    const double ratio_db =
        ur_test_error_db(recordings->responses->samples, expected->samples, expected->length);
    return ur_amplitude_from_db(ratio_db) *
           sqrt(ur_energy(expected->samples, expected->length) / (double)expected->length);
}

/* A source whose amplitude falls to a quarter behind it. */
static double cardioid(double degrees)
{
    return 0.625 + 0.375 * cos(degrees * G_PI / 180);
}

static void test_twelve_angles_of_five_shots(void)
{
    g_autoptr(UrScene) scene = ur_test_room(1, 1, RATE);
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    for (int i = 0; i < 60; i++) {
        const int angle = i / 5 * 30;
        g_autofree char *name = g_strdup_printf("P1-M1-%03ddeg-shot%d.WAV", angle, i % 5 + 1);
        const double gain = cardioid(angle) * (i == 7 ? 0.2 : i == 41 ? -1 : 1);
        add_shot(scene, name, g_rand_double_range(random, 0.02, 0.2), gain, i == 23 ? 2 : 1);
    }
    g_autoptr(UrRecordings) recordings = ur_test_prepare(scene);
    const UrTake *take = recordings->pairs[0].take;
    for (size_t i = 0; i < 60; i++)
        g_assert_cmpint(take->shots[i].used, ==, i != 7 && i != 23 && i != 41);
    g_assert_cmpint(take->shots[23].verdict, ==, UR_SHOT_ODD_SHAPE);
    g_assert_cmpuint(g_strv_length(recordings->warnings), ==, 3);
    g_assert_true(ur_test_mentions(recordings->warnings, "030deg-shot3"));
    g_assert_cmpfloat(error_rms(recordings, 0.625), <, 1.3 * NOISE_RMS / sqrt(57));

    const UrDirectivity *directivity = &recordings->directivity;
    g_assert_cmpint(directivity->origin, ==, UR_PULSES_SHOTS);
    g_assert_cmpuint(directivity->count, ==, 12);
    for (size_t i = 0; i < 12; i++) {
        g_assert_cmpfloat(directivity->angles[i], ==, 30.0 * (double)i);
        g_assert_cmpfloat_with_epsilon(directivity->energies[i], pow(cardioid(30.0 * (double)i), 2),
                                       0.015);
    }
}

static void test_spread_and_kept_outlier(void)
{
    g_autoptr(UrScene) scene = ur_test_room(1, 1, RATE);
    static const double gains[] = {0.9, 1, 1.1, 5};
    for (int i = 0; i < 4; i++)
        add_shot(scene, (char[]){(char)('a' + i), 0}, 0.02 + 0.01337 * i, gains[i], 1);
    g_autoptr(UrRecordings) dropped = ur_test_prepare(scene);
    g_assert_cmpint(dropped->pairs[0].take->shots[3].verdict, ==, UR_SHOT_ODD_LEVEL);
    /* The standard deviation of 0.9, 1 and 1.1 is 0.1, and the noise adds its own. */
    const UrSignals *mean = dropped->pairs[0].take->excerpt;
    const double noise = NOISE_RMS * NOISE_RMS * (double)mean->length;
    g_assert_cmpfloat_with_epsilon(
        dropped->pairs[0].take->spread_db,
        ur_db_from_power(0.1 * 0.1 + noise / ur_energy(mean->samples, mean->length)), 0.2);
    g_assert_cmpfloat(error_rms(dropped, 1), <, NOISE_RMS);

    scene->recordings.measurements[0].keep_outliers = true;
    g_autoptr(UrRecordings) kept = ur_test_prepare(scene);
    g_assert_true(ur_test_mentions(kept->warnings, "kept in the average"));
    g_assert_cmpfloat(error_rms(kept, 2), <, NOISE_RMS);
}

static void test_shot_whose_direct_sound_is_hidden(void)
{
    g_autoptr(UrScene) scene = ur_test_room(1, 1, RATE);
    add_shot(scene, "a.wav", 0.05, 1, 1);
    g_autoptr(UrSignals) hidden = ur_signals_new(1, LENGTH, RATE);
    ur_test_add_response(hidden, 0, 0.08031, 1, 1);
    ur_test_add_pulse(hidden, 0, 0.08031, -1, 3000);
    ur_test_measure(scene, 0, 0, ur_test_save("b.wav", hidden));
    g_autoptr(UrRecordings) recordings = ur_test_prepare(scene);
    const UrShot *shots = recordings->pairs[0].take->shots;
    g_assert_cmpfloat_with_epsilon(shots[1].shift - shots[0].shift, 0.03031, 0.05 / RATE);
}

static void test_angles_in_names(void)
{
    g_assert_cmpfloat(ur_angle_from_name("/a/P1-M2-030deg-shot4.WAV"), ==, 30);
    g_assert_cmpfloat(ur_angle_from_name("pulse_-45deg.wav"), ==, 315);
    g_assert_cmpfloat(ur_angle_from_name("pulse 22.5°.wav"), ==, 22.5);
    g_assert_cmpfloat(ur_angle_from_name("gun_az120.wav"), ==, 120);
    g_assert_true(isnan(ur_angle_from_name("/90deg/rir_3_2.wav")));
}

/* A pulse with a weaker, opposite one 0.5 ms behind it. */
static void add_doublet(UrSignals *signals, double time, double gain)
{
    ur_test_add_pulse(signals, 0, time, gain, 6000);
    ur_test_add_pulse(signals, 0, time + 0.0005, -0.5 * gain, 6000);
}

static void assert_doublet(const UrRecordings *recordings)
{
    g_autoptr(UrSignals) expected = ur_signals_new(1, recordings->pulse->length, RATE);
    add_doublet(expected, (double)recordings->pulse_lead / RATE, RATE / 12000.0);
    g_assert_cmpfloat(
        ur_test_error_db(recordings->pulse->samples, expected->samples, expected->length), <, -25);
}

static void test_pulses(void)
{
    g_autoptr(UrScene) scene = ur_test_room(1, 1, RATE);
    g_autoptr(UrSignals) response = ur_signals_new(1, LENGTH, RATE);
    add_doublet(response, 0.03141, 0.3);
    add_doublet(response, 0.037, 0.4);
    ur_test_measure(scene, 0, 0, ur_test_save("room.wav", response));
    g_autoptr(UrRecordings) estimated = ur_test_prepare(scene);
    g_assert_true(estimated->pulse_estimated);
    assert_doublet(estimated);

    static const char *const names[] = {"back.wav", "front.wav", "side.wav"};
    scene->recordings.conditioning.pulse_angles = (UrNumbers){3, {180, 0, -90}};
    for (size_t i = 0; i < 3; i++) {
        g_autoptr(UrSignals) pulse = ur_signals_new(1, 9600, 48000);
        add_doublet(pulse, 0.0271 * (double)(i + 1),
                    cardioid(scene->recordings.conditioning.pulse_angles.values[i]));
        ur_append_path(&scene->recordings.conditioning.pulse_files, ur_test_save(names[i], pulse));
    }
    g_autoptr(UrRecordings) loaded = ur_test_prepare(scene);
    g_assert_false(loaded->pulse_estimated);
    assert_doublet(loaded);
    g_assert_cmpfloat(loaded->directivity.angles[2], ==, 270);
    g_assert_cmpfloat_with_epsilon(loaded->directivity.energies[1], 0.0625, 0.001);
    g_assert_cmpfloat_with_epsilon(loaded->directivity.energies[2], 0.3906, 0.001);
}

static void test_signal_against_noise(void)
{
    /* White noise at -100 dB, then a burst 60 dB above it between skirts of 24 dB an octave. */
    g_autoptr(UrSignals) recording = ur_signals_new(1, 96000, 48000);
    float *burst = recording->samples + 48000;
    burst[0] = (float)(0.01 * sqrt(0.09 * 48000));
    const UrButterworth highpass = ur_butterworth_highpass(4, 800, 48000);
    const UrButterworth lowpass = ur_butterworth_lowpass(4, 2000, 48000);
    ur_butterworth_apply(&highpass, burst, 48000);
    ur_butterworth_apply(&lowpass, burst, 48000);
    ur_test_add_noise(recording, 1e-5, 1);

    const UrNoiseSpectrum spectrum = ur_noise_spectrum(recording, 48010);
    g_assert_false(spectrum.from_tail);
    for (size_t band = 15; band < spectrum.count; band++)
        g_assert_cmpfloat_with_epsilon(spectrum.noise_db[band], -100, 1);
    g_assert_cmpfloat_with_epsilon(spectrum.clears_45_db[0], 800 / pow(10, 15 / 80.0), 40);
    g_assert_cmpfloat_with_epsilon(spectrum.clears_45_db[1], 2000 * pow(10, 15 / 80.0), 200);
    g_assert_cmpfloat_with_epsilon(spectrum.clears_30_db[0], 800 / pow(10, 30 / 80.0), 30);
    g_assert_cmpfloat_with_epsilon(spectrum.clears_30_db[1], 2000 * pow(10, 30 / 80.0), 300);

    memmove(recording->samples, burst - 100, 48000 * sizeof *burst);
    recording->length = 48000;
    const UrNoiseSpectrum trimmed = ur_noise_spectrum(recording, 110);
    g_assert_true(trimmed.from_tail);
    g_assert_cmpfloat_with_epsilon(trimmed.clears_45_db[1], spectrum.clears_45_db[1], 200);
}

int main(int argc, char **argv)
{
    ur_test_init(&argc, &argv);
    g_test_add_func("/shots/twelve-angles-of-five", test_twelve_angles_of_five_shots);
    g_test_add_func("/shots/spread-and-kept-outlier", test_spread_and_kept_outlier);
    g_test_add_func("/shots/hidden-direct-sound", test_shot_whose_direct_sound_is_hidden);
    g_test_add_func("/shots/angles-in-names", test_angles_in_names);
    g_test_add_func("/shots/pulses", test_pulses);
    g_test_add_func("/shots/signal-against-noise", test_signal_against_noise);
    return g_test_run();
}
