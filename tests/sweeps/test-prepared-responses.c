/* Room parameters of files that are not plain impulse responses. */
#include "acoustics/excerpt.h"
#include "acoustics/fade.h"
#include "acoustics/parameters.h"
#include "support/recording.h"
#include "support/support.h"
#include "support/swept-room.h"

enum { RATE = UR_TEST_SWEEP_RATE };

static UrSignals *response_in_noise(double lead)
{
    g_autoptr(UrSignals) room = ur_test_decay(3);
    UrSignals *tape = ur_test_tape(lead + 2);
    ur_test_sound(tape, room, NULL, ur_test_samples(lead));
    return tape;
}

static UrRoomParameters analyse(const UrSignals *signal)
{
    return ur_room_parameters(signal->samples, signal->length, RATE, UR_NOISE_REMOVED);
}

static void assert_alike(const UrRoomParameters *got, const UrRoomParameters *right)
{
    g_assert_cmpfloat(got->arrival, ==, right->arrival);
    for (size_t row = 0; row <= got->octave_count; row++) {
        const double *values = ur_room_parameters_row(got, row)->values;
        const double *wanted = ur_room_parameters_row(right, row)->values;
        g_assert_cmpfloat_with_epsilon(values[UR_C50], wanted[UR_C50], 0.1);
        if (row == 0 || row > 3)
            g_assert_cmpfloat_with_epsilon(values[UR_T30], wanted[UR_T30], 0.015);
    }
}

static void test_offset(void)
{
    g_autoptr(UrSignals) response = response_in_noise(0.1);
    const UrRoomParameters right = analyse(response);
    for (size_t n = 0; n < response->length; n++)
        response->samples[n] -= 0.04F;
    const UrRoomParameters got = analyse(response);
    assert_alike(&got, &right);
}

static void test_faded_tail(void)
{
    for (int quarters = 1; quarters <= 3; quarters++) {
        g_autoptr(UrSignals) response = response_in_noise(0);
        const UrRoomParameters right = analyse(response);
        ur_fade_ends(response->samples, response->length, 0,
                     response->length * (size_t)quarters / 4);
        const UrRoomParameters got = analyse(response);
        assert_alike(&got, &right);
    }
}

/* The room's T60 is 0.4 s, so it has fallen 15 dB after each tenth of a second. */
static UrBandParameters with_fade(double start, double db_each_second)
{
    g_autoptr(UrSignals) response = response_in_noise(0);
    for (size_t n = ur_test_samples(start); n < response->length; n++)
        response->samples[n] *= (float)pow(10, db_each_second * (start - (double)n / RATE) / 20);
    return analyse(response).broadband;
}

static void test_fade_into_decay(void)
{
    const UrBandParameters early = with_fade(0.15, 150), late = with_fade(0.6, 40);
    g_assert_cmpfloat(early.values[UR_T30], <, 0.38);
    g_assert_true(early.doubts[UR_T30] & 1U << UR_DOUBT_FADED);
    g_assert_cmpfloat_with_epsilon(late.values[UR_T30], 0.4, 0.015);
    g_assert_cmpuint(late.doubts[UR_T30], ==, 0);
    g_assert_cmpuint(with_fade(0, 0).doubts[UR_T30], ==, 0);
}

static void test_echo_is_no_fade(void)
{
    for (int tenths = 2; tenths < 16; tenths += 3) {
        g_autoptr(UrSignals) response = response_in_noise(0);
        const size_t delay = ur_test_samples(0.1 * tenths);
        for (size_t n = response->length; n-- > delay;)
            response->samples[n] += 0.1F * response->samples[n - delay];
        g_assert_cmpuint(ur_length_before_fade(response->samples, response->length), ==,
                         response->length);
    }
}

static void test_harmonic_ahead(void)
{
    g_autoptr(UrSignals) response = response_in_noise(1);
    const UrRoomParameters right = analyse(response);
    for (size_t n = 0; n < RATE / 2; n++)
        response->samples[RATE / 3 + n] += 0.2F * response->samples[RATE + n];
    const UrRoomParameters got = analyse(response);
    assert_alike(&got, &right);
}

static void test_only_sweeps_are_sweeps(void)
{
    g_autoptr(UrSignals) room = ur_test_decay(1);
    const UrTestSweep sweeps[] = {
        UR_TEST_SWEEP, {0.5, 100, 8000}, {2, 15, 150}, {1, 0, 9000, 0, true}};
    for (size_t i = 0; i < G_N_ELEMENTS(sweeps); i++) {
        g_autoptr(UrSignals) played = ur_test_sweep(sweeps[i]);
        g_autoptr(UrSignals) tape = ur_test_tape(3);
        ur_test_sound(tape, played, room, RATE / 4);
        const UrRoomParameters got = analyse(tape);
        g_assert_cmpint(got.state, ==, UR_RESPONSE_SWEEP);
        g_assert_true(isnan(got.broadband.values[UR_C50]));
    }

    g_autoptr(UrSignals) hall = ur_test_tape(4);
    for (size_t n = RATE / 2; n < hall->length; n++)
        hall->samples[n] *= (float)(1 + 1e4 * pow(1e-3, (double)n / RATE / 6));
    g_assert_cmpint(analyse(hall).state, ==, UR_RESPONSE_USABLE);
    for (int tenths = 3; tenths <= 6; tenths++) {
        g_autoptr(UrSignals) claps = ur_signals_new(1, 64000, 16000);
        for (guint32 clap = 0; clap < 7; clap++)
            ur_test_add_response(claps, 0, 0.1 + 0.1 * tenths * clap, 0.3, clap);
        g_assert_false(ur_track_sweeps(claps->samples, claps->length, claps->rate, NULL));
    }
}

int main(int argc, char **argv)
{
    ur_test_init(&argc, &argv);
    g_test_add_func("/prepared/offset", test_offset);
    g_test_add_func("/prepared/faded-tail", test_faded_tail);
    g_test_add_func("/prepared/fade-into-decay", test_fade_into_decay);
    g_test_add_func("/prepared/echo-is-no-fade", test_echo_is_no_fade);
    g_test_add_func("/prepared/harmonic-ahead", test_harmonic_ahead);
    g_test_add_func("/prepared/only-sweeps-are-sweeps", test_only_sweeps_are_sweeps);
    return g_test_run();
}
