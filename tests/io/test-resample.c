#include <complex.h>
#include <math.h>

#include "core/limits.h"
#include "io/resample.h"
#include "support/support.h"

static double complex spectrum_at(const UrSignals *signals, size_t channel, double frequency_hz)
{
    double complex sum = 0;
    for (size_t n = 0; n < signals->length; n++)
        sum += ur_signals_channel(signals, channel)[n] *
               cexp(-2 * G_PI * I * frequency_hz * (double)n / signals->rate);
    return sum;
}

static void test_unit_filter_keeps_gain_and_delay(void)
{
    static const int rates[][2] = {{48000, 192000}, {44100, 48000}, {48000, 8000}};
    for (size_t i = 0; i < G_N_ELEMENTS(rates); i++) {
        g_autoptr(UrSignals) filter = ur_signals_new(2, 4000, rates[i][0]);
        ur_signals_channel(filter, 1)[2001] = 1;
        g_autoptr(UrSignals) result = ur_resample_response(filter, rates[i][1], NULL);
        g_assert_cmpfloat(ur_energy(result->samples, result->length), ==, 0);
        for (int step = 0; step <= 4; step++) {
            const double frequency = step / 4.0 * 0.47 * MIN(rates[i][0], rates[i][1]);
            const double complex expected = cexp(-2 * G_PI * I * frequency * 2001 / rates[i][0]);
            g_assert_cmpfloat(cabs(spectrum_at(result, 1, frequency) - expected), <, 1e-3);
        }
    }
}

static void test_audio_keeps_amplitude(void)
{
    g_autoptr(UrSignals) sine = ur_signals_new(1, 4410, 44100);
    for (size_t n = 0; n < sine->length; n++)
        sine->samples[n] = (float)(0.5 * sin(2 * G_PI * 1000 * (double)n / 44100));
    g_autoptr(UrSignals) result = ur_resample_audio(sine, 96000, NULL);
    g_assert_cmpuint(result->length, ==, 9600);
    for (size_t n = 1000; n < 8600; n++)
        g_assert_cmpfloat_with_epsilon(result->samples[n],
                                       0.5 * sin(2 * G_PI * 1000 * (double)n / 96000), 1e-4);
}

static void test_limits(void)
{
    g_autoptr(UrSignals) slow = ur_signals_new(1, 1000000, 1000);
    g_autoptr(UrSignals) same = ur_resample_audio(slow, 1000, NULL);
    g_assert_true(same == slow);
    g_autoptr(GError) error = NULL;
    g_assert_null(ur_resample_audio(slow, UR_MAX_RATE_HZ, &error));
    g_assert_error(error, UR_ERROR, UR_ERROR_LIMIT);
}

int main(int argc, char **argv)
{
    ur_test_init(&argc, &argv);
    g_test_add_func("/resample/unit-filter", test_unit_filter_keeps_gain_and_delay);
    g_test_add_func("/resample/audio", test_audio_keeps_amplitude);
    g_test_add_func("/resample/limits", test_limits);
    return g_test_run();
}
