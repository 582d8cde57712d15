#include <math.h>

#include "inverse/solve.h"
#include "inverse/windowed.h"
#include "support/support.h"

enum { RATE = 8000, SIZE = 1200 };

static UrSpectra *random_spectra(size_t microphones, size_t speakers, guint32 seed)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(seed);
    g_autoptr(UrSignals) signals = ur_signals_new_matrix(microphones, speakers, 40, RATE);
    for (size_t channel = 0; channel < signals->channels; channel++)
        for (size_t n = 0; n < signals->length; n++)
            ur_signals_channel(signals, channel)[n] = (float)g_rand_double_range(random, -1, 1);
    return ur_spectra_from_signals(signals, SIZE);
}

static UrSpectra *solve(UrSpectra *g, UrMode mode, double beta)
{
    UrSpectra *h = ur_spectra_new_for_inverse(g, false);
    ur_solve(g, mode, beta, h);
    return h;
}

static double complex at(const UrSpectra *spectra, size_t channel, size_t bin)
{
    return ur_spectra_channel(spectra, channel)[bin];
}

/* Entry (microphone, input) of G H. */
static double complex chain(const UrSpectra *g, const UrSpectra *h, size_t speakers,
                            size_t microphone, size_t input, size_t bin)
{
    double complex sum = 0;
    for (size_t s = 0; s < speakers; s++)
        sum += at(g, microphone * speakers + s, bin) *
               at(h, s * (g->channels / speakers) + input, bin);
    return sum;
}

static const size_t shapes[][2] = {{1, 1}, {1, 3}, {4, 1}, {2, 2}, {8, 2},
                                   {2, 5}, {3, 3}, {5, 3}, {3, 4}};

static void test_closed_forms_match_lapack(void)
{
    for (size_t i = 0; i < G_N_ELEMENTS(shapes); i++) {
        const size_t speakers = shapes[i][0];
        g_autoptr(UrSpectra) g = random_spectra(shapes[i][1], speakers, (guint32)i);
        g_autoptr(UrSpectra) closed = solve(g, UR_MODE_MATRIX, 0.01);
        g_autoptr(UrSpectra) general = ur_spectra_new_for_inverse(g, false);
        ur_solve_general(g, 0.01, general);
        for (size_t channel = 0; channel < g->channels; channel++)
            g_assert_cmpfloat(ur_test_error_db((float *)ur_spectra_channel(closed, channel),
                                               (float *)ur_spectra_channel(general, channel),
                                               2 * g->bins),
                              <, -120);
    }
}

/* The definition itself: Gᴴ G H + β H = Gᴴ. */
static void test_normal_equations_hold(void)
{
    const double beta = 0.7;
    for (size_t i = 0; i < G_N_ELEMENTS(shapes); i++) {
        const size_t speakers = shapes[i][0], microphones = shapes[i][1];
        g_autoptr(UrSpectra) g = random_spectra(microphones, speakers, (guint32)i);
        g_autoptr(UrSpectra) h = solve(g, UR_MODE_MATRIX, beta);
        for (size_t bin = 0; bin < g->bins; bin += 50) {
            for (size_t channel = 0; channel < h->channels; channel++) {
                const size_t s = channel / microphones, input = channel % microphones;
                double complex left = beta * at(h, channel, bin);
                for (size_t m = 0; m < microphones; m++)
                    left +=
                        conj(at(g, m * speakers + s, bin)) * chain(g, h, speakers, m, input, bin);
                g_assert_cmpfloat(cabs(left - conj(at(g, input * speakers + s, bin))), <, 1e-4);
            }
        }
    }
}

static void test_more_speakers_invert_exactly(void)
{
    for (size_t microphones = 1; microphones <= 3; microphones++) {
        const size_t speakers = microphones + 2;
        g_autoptr(UrSpectra) g = random_spectra(microphones, speakers, 7);
        g_autoptr(UrSpectra) h = solve(g, UR_MODE_MATRIX, 0);
        for (size_t bin = 0; bin < g->bins; bin++)
            for (size_t m = 0; m < microphones; m++)
                for (size_t input = 0; input < microphones; input++)
                    g_assert_cmpfloat(cabs(chain(g, h, speakers, m, input, bin) - (m == input)), <,
                                      1e-4);
    }
}

static void test_scalar_mode_keeps_pairs_apart(void)
{
    g_autoptr(UrSpectra) g = random_spectra(2, 3, 3);
    g_autoptr(UrSpectra) h = solve(g, UR_MODE_SCALAR, 0.5);
    for (size_t speaker = 0; speaker < 3; speaker++) {
        for (size_t microphone = 0; microphone < 2; microphone++) {
            const double complex pair = at(g, microphone * 3 + speaker, 77);
            g_assert_cmpfloat(
                cabs(at(h, speaker * 2 + microphone, 77) - conj(pair) / (pair * conj(pair) + 0.5)),
                <, 1e-6);
        }
    }
}

static void test_silence_gives_silence(void)
{
    for (size_t side = 1; side <= 3; side++) {
        g_autoptr(UrSignals) silence = ur_signals_new_matrix(side, side, 16, RATE);
        g_autoptr(UrSpectra) g = ur_spectra_from_signals(silence, 32);
        g_autoptr(UrSpectra) h = solve(g, UR_MODE_MATRIX, 0);
        for (size_t channel = 0; channel < h->channels; channel++)
            g_assert_true(at(h, channel, 5) == 0);
    }
}

static UrSignals *invert_two_taps(float first, float second, double tau, size_t delay)
{
    g_autoptr(UrSignals) g = ur_signals_new(1, 256, RATE);
    g->samples[0] = first;
    g->samples[1] = second;
    g_autoptr(UrSpectra) spectra = ur_window_responses(g, tau, 512);
    g_autoptr(UrSpectra) h = solve(spectra, UR_MODE_SCALAR, 0);
    g_autoptr(UrSignals) inverse = ur_spectra_into_signals(h);
    return ur_delay_and_truncate(&(UrInverseInput){.length = 256, .delay = delay}, inverse);
}

/* 1 - a z⁻¹ has the causal inverse aⁿ; the window makes a smaller by exp(-1 / (τ rate)). */
static void test_minimum_phase_inverse(void)
{
    g_autoptr(UrSignals) plain = invert_two_taps(1, -0.8F, NAN, 10);
    g_autoptr(UrSignals) windowed = invert_two_taps(1, -0.8F, 4.0 / RATE, 10);
    for (int n = 0; n < 256; n++) {
        g_assert_cmpfloat_with_epsilon(plain->samples[n], n < 10 ? 0 : pow(0.8, n - 10), 1e-5);
        g_assert_cmpfloat_with_epsilon(windowed->samples[n],
                                       n < 10 ? 0 : pow(0.8 * exp(-0.25), n - 10), 1e-5);
    }
}

/* -a + z⁻¹ has an inverse that lies wholly ahead of time 0, and only the delay lets it in. */
static void test_maximum_phase_inverse(void)
{
    g_autoptr(UrSignals) filter = invert_two_taps(-0.8F, 1, NAN, 20);
    for (int n = 0; n < 256; n++)
        g_assert_cmpfloat_with_epsilon(filter->samples[n], n < 20 ? pow(0.8, 19 - n) : 0, 1e-5);
}

static void test_singular_values(void)
{
    /* [3 0; 4 5] has the singular values √45 and √5. */
    g_autoptr(UrSignals) signals = ur_signals_new_matrix(2, 2, 2, RATE);
    const float entries[] = {3, 0, 4, 5};
    for (size_t channel = 0; channel < 4; channel++)
        ur_signals_channel(signals, channel)[1] = entries[channel];
    g_autoptr(UrSpectra) g = ur_spectra_from_signals(signals, 16);
    double values[2];
    ur_singular_values(g, 3, values);
    g_assert_cmpfloat_with_epsilon(values[0], sqrt(45), 1e-5);
    g_assert_cmpfloat_with_epsilon(values[1], sqrt(5), 1e-5);
}

int main(int argc, char **argv)
{
    ur_test_init(&argc, &argv);
    g_test_add_func("/solve/closed-forms-match-lapack", test_closed_forms_match_lapack);
    g_test_add_func("/solve/normal-equations", test_normal_equations_hold);
    g_test_add_func("/solve/more-speakers-invert-exactly", test_more_speakers_invert_exactly);
    g_test_add_func("/solve/scalar", test_scalar_mode_keeps_pairs_apart);
    g_test_add_func("/solve/silence", test_silence_gives_silence);
    g_test_add_func("/solve/singular-values", test_singular_values);
    g_test_add_func("/filter/minimum-phase", test_minimum_phase_inverse);
    g_test_add_func("/filter/maximum-phase", test_maximum_phase_inverse);
    return g_test_run();
}
