/* Several sweeps in one recording, and the references that time them. */
#include "acoustics/excerpt.h"
#include "support/support.h"
#include "support/swept-room.h"

enum { RATE = UR_TEST_SWEEP_RATE, LEAD = RATE / 10, FURTHER = 50 };

static UrSignals *rooms[2], *sweep;

/* The second loudspeaker is FURTHER samples away. */
static UrSignals *two_sweeps(double pause, const UrSignals *second)
{
    UrSignals *tape = ur_test_tape(5 + pause);
    ur_test_sound(tape, sweep, rooms[0], RATE / 4);
    ur_test_sound(tape, sweep, second,
                  RATE / 4 + ur_test_samples(2 + pause) + (second == rooms[0] ? 0 : FURTHER));
    return tape;
}

static UrSignals *sounding_at(const UrSignals *sound, double start, double seconds)
{
    return ur_excerpt(sound, -(gint64)ur_test_samples(start), ur_test_samples(seconds));
}

static void assert_rooms(const UrSweepResponses *result, size_t second_later)
{
    g_assert_cmpuint(result->count, ==, 2);
    g_assert_false(result->sweeps[1].is_repeat);
    for (size_t i = 0; i < 2; i++)
        g_assert_cmpfloat(ur_test_room_error_db(result->sweeps[i].deconvolved.responses,
                                                LEAD + i * second_later, rooms[i]),
                          <, -40);
}

static void test_round_pause(void)
{
    g_autoptr(UrSignals) tape = two_sweeps(1, rooms[1]);
    g_auto(UrSweepResponses) result = ur_test_responses(tape, sweep, 0.1);
    g_assert_cmpint(result.spacing, ==, UR_SPACING_ROUND);
    g_assert_cmpfloat_with_epsilon(result.pause, 1, 0.01);
    assert_rooms(&result, FURTHER);
}

static void test_odd_pause(void)
{
    g_autoptr(UrSignals) tape = two_sweeps(0.8, rooms[1]);
    g_auto(UrSweepResponses) alone = ur_test_responses(tape, sweep, 0.1);
    g_autofree char *warnings = ur_test_sweep_warnings(&alone);
    ur_assert_contains(warnings, "relative timing is lost");
    assert_rooms(&alone, 0);

    g_autoptr(UrSignals) later = sounding_at(sweep, 2.8, 5.5);
    g_autoptr(UrSignals) series = ur_test_two_channels(sweep, later);
    g_auto(UrSweepResponses) result = ur_test_responses(tape, series, 0.1);
    g_assert_cmpint(result.spacing, ==, UR_SPACING_KNOWN);
    assert_rooms(&result, FURTHER);
}

static void test_repeats(void)
{
    g_autoptr(UrSignals) tape = two_sweeps(0.8, rooms[0]);
    g_auto(UrSweepResponses) apart = ur_test_responses(tape, sweep, 0.1);
    g_assert_true(apart.sweeps[1].is_repeat);

    g_autoptr(UrSignals) series = sounding_at(sweep, 2.8, 5.5);
    ur_test_sound(series, sweep, NULL, 0);
    g_auto(UrSweepResponses) result = ur_test_responses(tape, series, 0.1);
    g_assert_cmpuint(result.count, ==, 1);
    g_assert_cmpfloat(
        ur_test_room_error_db(result.sweeps[0].deconvolved.responses, LEAD, rooms[0]), <,
        ur_test_room_error_db(apart.sweeps[0].deconvolved.responses, LEAD, rooms[0]) - 2);
}

static void test_loopback(void)
{
    g_autoptr(UrSignals) microphone = ur_test_tape(3.5);
    g_autoptr(UrSignals) wire = ur_test_tape(3.5);
    g_autoptr(UrSignals) quiet = ur_excerpt(sweep, 0, sweep->length);
    for (size_t n = 0; n < quiet->length; n++)
        quiet->samples[n] /= 5;
    ur_test_sound(microphone, sweep, rooms[0], RATE / 2 + 120);
    ur_test_sound(wire, quiet, NULL, RATE / 2);
    g_autoptr(UrSignals) both = ur_test_two_channels(microphone, wire);
    const UrSignals *excitations[] = {both, NULL, sweep};
    for (size_t i = 0; i < G_N_ELEMENTS(excitations); i++) {
        g_auto(UrSweepResponses) result = ur_test_responses(both, excitations[i], 0.1);
        g_autofree char *warnings = ur_test_sweep_warnings(&result);
        g_assert_cmpstr(warnings, ==, "");
        g_assert_cmpint(result.loopback, ==, 1);
        g_assert_cmpfloat_with_epsilon(result.start + 0.1, 120.0 / RATE, 1e-9);
        const UrSignals *response = result.sweeps[0].deconvolved.responses;
        g_assert_cmpfloat_with_epsilon(response->samples[LEAD], i < 2 ? 1.4 : 0.28,
                                       i < 2 ? 0.1 : 0.02);
    }

    g_autoptr(UrSignals) twice = ur_test_two_channels(microphone, microphone);
    g_auto(UrSweepResponses) itself = ur_test_responses(twice, twice, NAN);
    g_assert_true(itself.has_equal_channels);
    g_assert_cmpint(itself.divisor, ==, UR_DIVISOR_ITSELF);
}

/* Another loudspeaker chirps before and after. The recorder gains 2 samples between the chirps. */
static void test_timing_chirps(void)
{
    g_autoptr(UrSignals) chirp = ur_test_sweep((UrTestSweep){0.2, 3000, 10000});
    g_autoptr(UrSignals) chirps = sounding_at(chirp, 3.3, 3.6);
    ur_test_sound(chirps, chirp, NULL, 0);
    g_autoptr(UrSignals) measuring = sounding_at(sweep, 0.6, 3.6);
    g_autoptr(UrSignals) file = ur_test_two_channels(chirps, measuring);
    for (size_t gained = 0; gained <= 2; gained += 2) {
        g_autoptr(UrSignals) tape = ur_test_tape(5);
        ur_test_sound(tape, chirp, rooms[0], 7000);
        ur_test_sound(tape, measuring, rooms[1], 7000 + FURTHER);
        ur_test_sound(tape, chirp, rooms[0], 7000 + ur_test_samples(3.3) + gained);
        g_auto(UrSweepResponses) result = ur_test_responses(tape, file, 0.1);
        g_assert_cmpint(result.reference, ==, UR_REFERENCE_CHIRP);
        g_assert_cmpfloat_with_epsilon(result.clock_ppm, 1e6 * (double)gained / (3.3 * RATE), 0.5);
        if (gained > 0)
            continue;
        g_assert_cmpfloat_with_epsilon(result.start + 0.1, (double)FURTHER / RATE, 1e-9);

        /* The last chirp stays out of the response, even if the excitation lacks it. */
        g_auto(UrSweepResponses) plain = ur_test_responses(tape, sweep, 0.1);
        g_assert_cmpfloat_with_epsilon(plain.sweeps[0].interruption, 0.7, 0.05);
        g_assert_cmpfloat(plain.sweeps[0].deconvolved.peak_to_noise_db, >, 70);
    }
}

int main(int argc, char **argv)
{
    ur_test_init(&argc, &argv);
    rooms[0] = ur_test_decay(1);
    rooms[1] = ur_test_decay(2);
    sweep = ur_test_sweep(UR_TEST_SWEEP);
    g_test_add_func("/series/round-pause", test_round_pause);
    g_test_add_func("/series/odd-pause", test_odd_pause);
    g_test_add_func("/series/repeats", test_repeats);
    g_test_add_func("/series/loopback", test_loopback);
    g_test_add_func("/series/timing-chirps", test_timing_chirps);
    const int status = g_test_run();
    ur_signals_unref(rooms[0]);
    ur_signals_unref(rooms[1]);
    ur_signals_unref(sweep);
    return status;
}
