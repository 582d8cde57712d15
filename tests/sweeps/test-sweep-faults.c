/* What can go wrong with the recording of one sweep. */
#include <string.h>

#include "acoustics/excerpt.h"
#include "acoustics/parameters.h"
#include "support/support.h"
#include "support/swept-room.h"

enum { RATE = UR_TEST_SWEEP_RATE, LATENCY = RATE / 10 };

static UrSignals *room, *sweep;

static UrSignals *recording_of(UrTestSweep settings, const UrSignals *through)
{
    g_autoptr(UrSignals) played = ur_test_sweep(settings);
    UrSignals *tape = ur_test_tape(settings.seconds + 0.8);
    ur_test_sound(tape, played, through, LATENCY);
    return tape;
}

static const UrSignals *response_of(const UrSweepResponses *result)
{
    g_assert_cmpuint(result->count, ==, 1);
    return result->sweeps[0].deconvolved.responses;
}

static void assert_warns(const UrSweepResponses *result, const char *part)
{
    g_autofree char *warnings = ur_test_sweep_warnings(result);
    if (part)
        ur_assert_contains(warnings, part);
    else
        g_assert_cmpstr(warnings, ==, "");
}

static void assert_same_clarity(const UrSignals *response, double tolerance_db)
{
    const UrRoomParameters got =
        ur_room_parameters(response->samples, response->length, RATE, UR_NOISE_REMOVED);
    const UrRoomParameters right =
        ur_room_parameters(room->samples, room->length, RATE, UR_NOISE_REMOVED);
    for (size_t octave = 2; octave < 7; octave++)
        g_assert_cmpfloat_with_epsilon(got.octaves[octave].values[UR_C50],
                                       right.octaves[octave].values[UR_C50], tolerance_db);
}

static void test_sound_recording(void)
{
    g_autoptr(UrSignals) tape = recording_of(UR_TEST_SWEEP, room);
    g_auto(UrSweepResponses) result = ur_test_responses(tape, sweep, NAN);
    assert_warns(&result, NULL);
    g_assert_cmpfloat(ur_test_room_error_db(response_of(&result), LATENCY, room), <, -50);
}

static void test_offset(void)
{
    g_autoptr(UrSignals) tape = recording_of(UR_TEST_SWEEP, room);
    g_auto(UrSweepResponses) right = ur_test_responses(tape, sweep, NAN);
    for (size_t n = 0; n < tape->length; n++)
        tape->samples[n] += 0.2F;
    g_auto(UrSweepResponses) result = ur_test_responses(tape, sweep, NAN);
    assert_warns(&result, NULL);
    g_assert_cmpfloat_with_epsilon(result.sweeps[0].deconvolved.peak_to_noise_db,
                                   right.sweeps[0].deconvolved.peak_to_noise_db, 1);
}

static void test_two_clocks(void)
{
    const UrTestSweep cases[] = {
        {6, 20, 11000, 100}, {3, 20, 11000, -400}, {2, 20, 11000, 60, .is_linear = true}};
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        UrTestSweep settings = cases[i];
        g_autoptr(UrSignals) played = ur_test_sweep(settings);
        g_autoptr(UrSignals) tape = ur_test_tape(settings.seconds + 0.8);
        ur_test_sound(tape, played, room, 0);
        settings.ppm = 0;
        g_autoptr(UrSignals) file = ur_test_sweep(settings);
        g_auto(UrSweepResponses) result = ur_test_responses(tape, file, 0.1);
        g_assert_cmpfloat_with_epsilon(result.clock_ppm, cases[i].ppm, 5);
        assert_warns(&result, cases[i].ppm > 0 ? "ppm faster" : "ppm slower");
        /* Each ppm that is left delays the treble by microseconds, so a control sets the mark. */
        g_auto(UrDeconvolved) plain = {0};
        ur_deconvolve(tape, file, NAN, NULL, NULL, &plain);
        const size_t peak = ur_test_samples(plain.peak);
        g_assert_cmpfloat(ur_test_room_error_db(response_of(&result), LATENCY, room), <,
                          ur_test_room_error_db(plain.responses, peak, room) - 10);
    }
}

/* A Linkwitz-Riley crossover delays the bass, as a slow recorder's clock would. */
static void test_crossover_is_no_clock(void)
{
    g_autoptr(UrSignals) low = ur_test_decay(1);
    g_autoptr(UrSignals) high = ur_test_decay(1);
    const UrButterworth woofer = ur_butterworth_lowpass(2, 2000, RATE);
    const UrButterworth tweeter = ur_butterworth_highpass(2, 2000, RATE);
    for (int pass = 0; pass < 2; pass++) {
        ur_butterworth_apply(&woofer, low->samples, low->length);
        ur_butterworth_apply(&tweeter, high->samples, high->length);
    }
    ur_test_sound(low, high, NULL, 0);
    g_autoptr(UrSignals) tape = recording_of(UR_TEST_SWEEP, low);
    g_auto(UrSweepResponses) result = ur_test_responses(tape, sweep, NAN);
    assert_warns(&result, NULL);
}

static void test_wrong_excitation(void)
{
    const UrTestSweep cases[] = {{2, 20, 10000}, {1.5, 20, 11000}, {2, 20, 11000, 0, true}};
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(UrSignals) tape = recording_of(cases[i], room);
        g_auto(UrSweepResponses) result = ur_test_responses(tape, sweep, NAN);
        assert_warns(&result, "not the sweep that was played");
        g_assert_cmpint(result.law.is_linear, ==, cases[i].is_linear);
        assert_same_clarity(response_of(&result), 0.5);
    }
}

static void test_no_excitation(void)
{
    g_autoptr(UrSignals) tape = recording_of(UR_TEST_SWEEP, room);
    g_auto(UrSweepResponses) result = ur_test_responses(tape, NULL, NAN);
    assert_warns(&result, "estimated");
    const UrSignals *response = response_of(&result);
    assert_same_clarity(response, 0.5);
    /* A wrong pace would smear the direct sound, and a wrong phase put a slope ahead of it. */
    const size_t peak = ur_peak_index(response->samples, response->length);
    g_assert_cmpfloat(response->samples[peak], >, 0.18);
    g_assert_cmpfloat(ur_energy(response->samples + peak - 200, 190), <, 0.09 / 100);

    UrSweepResponses none;
    g_assert_cmpint(ur_sweep_responses(room, NULL, &UR_SWEEP_OPTIONS_DEFAULT, &none), ==,
                    UR_DECONVOLVE_NO_SWEEP);
}

/* The level was lowered afterwards, so nothing is at full scale. */
static void test_clipping(void)
{
    g_autoptr(UrSignals) tape = recording_of(UR_TEST_SWEEP, room);
    const float limit = fabsf(tape->samples[ur_peak_index(tape->samples, tape->length)]) / 2;
    size_t clipped = 0;
    for (size_t n = 0; n < tape->length; n++) {
        clipped += fabsf(tape->samples[n]) >= limit;
        tape->samples[n] = CLAMP(tape->samples[n], -limit, limit);
    }
    g_auto(UrSweepResponses) result = ur_test_responses(tape, sweep, NAN);
    g_assert_cmpfloat_with_epsilon((double)result.clipped, (double)clipped, 10);
    assert_warns(&result, "clipped");
}

/* From `at` on, the samples come from `shift` further on. */
static UrSignals *slipped(const UrSignals *signal, size_t at, int shift)
{
    UrSignals *result = ur_excerpt(signal, shift, signal->length);
    memcpy(result->samples, signal->samples, at * sizeof(float));
    return result;
}

static void test_lost_samples(void)
{
    g_autoptr(UrSignals) tape = recording_of(UR_TEST_SWEEP, room);
    const int losses[] = {3, 128, 4800};
    for (size_t i = 0; i < G_N_ELEMENTS(losses); i++) {
        g_autoptr(UrSignals) damaged = slipped(tape, ur_test_samples(1.4), losses[i]);
        g_auto(UrSweepResponses) result = ur_test_responses(damaged, sweep, NAN);
        assert_warns(&result, "jumps at 1.40 s");
        g_assert_cmpfloat(result.clock_ppm, ==, 0);
    }
    g_autoptr(UrSignals) stumbling = slipped(sweep, ur_test_samples(1.3), 100);
    g_autoptr(UrSignals) heard = ur_test_tape(2.8);
    ur_test_sound(heard, stumbling, room, LATENCY);
    g_auto(UrSweepResponses) result = ur_test_responses(heard, sweep, NAN);
    assert_warns(&result, "jumps at 1.40 s");
}

static void test_repeated_samples(void)
{
    g_autoptr(UrSignals) tape = recording_of(UR_TEST_SWEEP, room);
    g_autoptr(UrSignals) damaged = slipped(tape, ur_test_samples(1.4), -256);
    g_auto(UrSweepResponses) result = ur_test_responses(damaged, sweep, NAN);
    assert_warns(&result, "repeated 256 samples");
    g_assert_cmpfloat(ur_test_room_error_db(response_of(&result), LATENCY, room), <, -50);
}

/* x + a·x² has a second harmonic of a·0.5 / 2 at an amplitude of 0.5. */
static void test_harmonics(void)
{
    g_autoptr(UrSignals) clean = ur_test_sweep((UrTestSweep){4, 20, 11000});
    g_autoptr(UrSignals) played = ur_excerpt(clean, 0, clean->length);
    for (size_t n = 0; n < played->length; n++)
        played->samples[n] += 0.6F * (played->samples[n] * played->samples[n] - 0.125F);
    g_autoptr(UrSignals) tape = ur_test_tape(5.8);
    ur_test_sound(tape, played, room, RATE);
    g_auto(UrSweepResponses) result = ur_test_responses(tape, clean, NAN);
    assert_warns(&result, "distortion passes");
    for (size_t octave = 4; octave < 6; octave++)
        g_assert_cmpfloat_with_epsilon(result.sweeps[0].distortion[octave], 0.15, 0.03);
    const UrSignals *response = response_of(&result);
    g_assert_cmpfloat(fabsf(response->samples[ur_peak_index(response->samples, RATE - 100)]), <,
                      0.01);
    assert_same_clarity(response, 0.3);
}

static void test_unswept_octaves(void)
{
    const UrTestSweep bass = {3, 10, 200};
    g_autoptr(UrSignals) played = ur_test_sweep(bass);
    g_autoptr(UrSignals) tape = recording_of(bass, room);
    g_auto(UrSweepResponses) result = ur_test_responses(tape, played, NAN);
    assert_warns(&result, NULL);
    const UrSignals *response = response_of(&result);
    const UrRoomParameters got =
        ur_room_parameters(response->samples, response->length, RATE, UR_NOISE_REMOVED);
    g_assert_false(isnan(got.octaves[1].values[UR_C50]));
    for (size_t octave = 3; octave < UR_BAND_COUNT; octave++)
        for (UrQuantity q = 0; q < UR_QUANTITY_COUNT; q++)
            g_assert_true(isnan(got.octaves[octave].values[q]));
}

static void test_part_of_a_sweep_or_none(void)
{
    g_autoptr(UrSignals) tape = recording_of(UR_TEST_SWEEP, room);
    tape->length = ur_test_samples(1.5);
    g_auto(UrSweepResponses) part = ur_test_responses(tape, sweep, NAN);
    g_autofree char *warnings = ur_test_sweep_warnings(&part);
    g_assert_cmpstr(warnings, ==, "The recording stops too soon: part of the decay is missing.");
    g_auto(UrSweepResponses) none = ur_test_responses(room, sweep, NAN);
    assert_warns(&none, "No sweep stands out");
}

static void test_lengths(void)
{
    const struct {
        double decay, length, wanted;
    } cases[] = {{0.3, NAN, 0.4}, {NAN, 0.5, 0.5}, {NAN, 0.2, 0.3}};
    g_autoptr(UrSignals) tape = recording_of(UR_TEST_SWEEP, room);
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_auto(UrSweepResponses) result = {0};
        ur_sweep_responses(tape, sweep, &(UrSweepOptions){cases[i].decay, cases[i].length, NAN},
                           &result);
        g_assert_cmpuint(response_of(&result)->length, ==, ur_test_samples(cases[i].wanted));
    }
}

int main(int argc, char **argv)
{
    ur_test_init(&argc, &argv);
    room = ur_test_decay(1);
    sweep = ur_test_sweep(UR_TEST_SWEEP);
    g_test_add_func("/sweep/sound-recording", test_sound_recording);
    g_test_add_func("/sweep/offset", test_offset);
    g_test_add_func("/sweep/two-clocks", test_two_clocks);
    g_test_add_func("/sweep/crossover-is-no-clock", test_crossover_is_no_clock);
    g_test_add_func("/sweep/wrong-excitation", test_wrong_excitation);
    g_test_add_func("/sweep/no-excitation", test_no_excitation);
    g_test_add_func("/sweep/clipping", test_clipping);
    g_test_add_func("/sweep/lost-samples", test_lost_samples);
    g_test_add_func("/sweep/repeated-samples", test_repeated_samples);
    g_test_add_func("/sweep/harmonics", test_harmonics);
    g_test_add_func("/sweep/unswept-octaves", test_unswept_octaves);
    g_test_add_func("/sweep/part-or-none", test_part_of_a_sweep_or_none);
    g_test_add_func("/sweep/lengths", test_lengths);
    const int status = g_test_run();
    ur_signals_unref(room);
    ur_signals_unref(sweep);
    return status;
}
