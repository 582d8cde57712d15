#include "core/interpolate.h"
#include "recordings/direct.h"
#include "recordings/latency.h"
#include "support/recording.h"
#include "support/support.h"

enum { RATE = 48000 };

static void assert_found(const UrSignals *response, double time, double samples)
{
    g_assert_cmpfloat_with_epsilon(ur_find_direct_sound(response), time * response->rate, samples);
}

static void test_fraction_of_a_sample(void)
{
    for (int tenth = 0; tenth < 10; tenth++) {
        const double time = (100 + tenth / 10.0) / 8000;
        g_autoptr(UrSignals) response = ur_signals_new(1, 4000, 8000);
        ur_test_add_response(response, 0, time, tenth % 2 ? 0.3 : -0.3, tenth);
        assert_found(response, time, 0.01);
    }
}

static void test_weaker_than_a_reflection(void)
{
    g_autoptr(UrSignals) response = ur_signals_new(1, RATE / 2, RATE);
    ur_test_add_pulse(response, 0, 0.01, 0.12, 3000);
    ur_test_add_response(response, 0, 0.04, 1, 1);
    assert_found(response, 0.01, 0.02);
}

static void test_after_seconds_of_noise_and_a_click(void)
{
    g_autoptr(UrSignals) response = ur_signals_new(1, 4 * RATE, RATE);
    ur_test_add_response(response, 0, 3.21, 1, 1);
    /* The pulse's peak is 0.125, so the noise's own peaks are only 10 dB below it. */
    ur_test_add_noise(response, 0.01, 2);
    response->samples[RATE] = 0.5F;
    assert_found(response, 3.21, 0.5);
}

static void test_pre_ringing(void)
{
    for (int cutoff = 2000; cutoff <= 24000; cutoff += 5500) {
        g_autoptr(UrSignals) response = ur_signals_new(1, 9600, RATE);
        for (size_t n = 0; n < response->length; n++) {
            const double x = 2 * G_PI * cutoff * ((double)n - 2400.5) / RATE;
            response->samples[n] = (float)(sin(x) / x);
        }
        assert_found(response, 2400.5 / RATE, 0.02);
    }
}

static void test_offset(void)
{
    g_autoptr(UrSignals) response = ur_signals_new(1, RATE / 2, RATE);
    ur_test_add_response(response, 0, 0.05, -1, 1);
    for (size_t n = 0; n < response->length; n++)
        response->samples[n] += 0.1F;
    assert_found(response, 0.05, 0.05);
}

static void test_first_sample(void)
{
    g_autoptr(UrSignals) single = ur_signals_new(1, 1, RATE);
    single->samples[0] = 1;
    assert_found(single, 0, 0.01);

    g_autoptr(UrSignals) trimmed = ur_signals_new(1, RATE / 2, RATE);
    ur_test_add_response(trimmed, 0, 8.0 / RATE, 1, 1);
    assert_found(trimmed, 8.0 / RATE, 0.1);
}

static void test_fractional_shift(void)
{
    g_autoptr(UrSignals) source = ur_signals_new(1, 3000, 8000);
    g_autoptr(UrSignals) expected = ur_signals_new(1, 3000, 8000);
    for (int pulse = 0; pulse < 20; pulse++) {
        ur_test_add_pulse(source, 0, (200 + 131.0 * pulse) / 8000, 1, 3000);
        ur_test_add_pulse(expected, 0, (200 + 131.0 * pulse - 77.37) / 8000, -2, 3000);
    }
    float moved[3000];
    ur_read_from(source->samples, source->length, 77.37, -2, moved, 3000);
    g_assert_cmpfloat(ur_test_error_db(moved, expected->samples, 3000), <, -70);
}

static void test_consensus(void)
{
    const double half_scattered[] = {9, 5.0, 5.2, 7};
    g_assert_cmpfloat_with_epsilon(ur_consensus(half_scattered, 4, 1), 5.1, 1e-12);
    const double one_wild[] = {-400, 3.1, 2.9, 3.0};
    g_assert_cmpfloat_with_epsilon(ur_consensus(one_wild, 4, 1), 3.0, 1e-12);
}

int main(int argc, char **argv)
{
    ur_test_init(&argc, &argv);
    g_test_add_func("/direct-sound/fraction", test_fraction_of_a_sample);
    g_test_add_func("/direct-sound/weaker-than-a-reflection", test_weaker_than_a_reflection);
    g_test_add_func("/direct-sound/noise-and-click", test_after_seconds_of_noise_and_a_click);
    g_test_add_func("/direct-sound/pre-ringing", test_pre_ringing);
    g_test_add_func("/direct-sound/offset", test_offset);
    g_test_add_func("/direct-sound/first-sample", test_first_sample);
    g_test_add_func("/direct-sound/fractional-shift", test_fractional_shift);
    g_test_add_func("/direct-sound/consensus", test_consensus);
    return g_test_run();
}
