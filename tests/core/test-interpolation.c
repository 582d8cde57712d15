/* Values between the entries of a table, and between the bands of a filter bank. */
#include "core/bands.h"
#include "core/median.h"
#include "core/source-response.h"
#include "support/settings.h"

static void test_source_response(void)
{
    const UrSourceFilter source = {{5, {100, 200, 400, 1000, 3000}},
                                   {5, {-20, 0, 6, -4, -40}},
                                   {5, {90, 0, -100, -400, -600}}};
    static const struct {
        double hz, db, degrees;
    } cases[] = {{0, -20, 90},      {100, -20, 90},    {125, -15, 67.5},
                 {350, 4.5, -75},   {400, 6, -100},    {520, 4, -160},
                 {2500, -31, -550}, {3000, -40, -600}, {9e3, -40, -600}};
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        const double phase = cases[i].degrees * G_PI / 180;
        const double complex expected = pow(10, cases[i].db / 20) * cexp(I * phase);
        ur_assert_near(ur_source_phase(&source, cases[i].hz), phase, 1e-12);
        ur_assert_near(cabs(ur_source_response(&source, cases[i].hz) - expected), 0, 1e-12);
    }
    g_assert_true(ur_source_response(&(UrSourceFilter){{0}}, 500) == 1);
}

static void test_median(void)
{
    ur_assert_near(ur_median((double[]){7, -1, 3}, 3), 3, 0);
    ur_assert_near(ur_median((double[]){0.4, 100, 0.1, 0.2}, 4), 0.3, 1e-15);
    g_assert_true(isnan(ur_median(NULL, 0)));
}

static void test_band_scale(void)
{
    const UrBandScale thirds = {125, 3};
    ur_assert_near(ur_band_hz(thirds, 9), 1000, 1e-9);
    ur_assert_near(ur_band_position(thirds, 62.5), -3, 1e-12);
    g_assert_cmpuint(ur_band_bin(thirds, 9, 30, 100), ==, 34);
    g_assert_cmpuint(ur_band_bin(thirds, 9, 30, 20), ==, 20);
}

static void test_octave_filter_edges(void)
{
    for (int band = 0; band < UR_BAND_COUNT; band++) {
        const UrButterworth filter = ur_octave_filter(band, 48000);
        const double centre = 1000 * exp2(band - 4);
        ur_assert_near(cabs(ur_butterworth_response(&filter, centre, 48000)), 1, 1e-3);
        for (int side = -1; side <= 1; side += 2)
            ur_assert_near(cabs(ur_butterworth_response(&filter, centre * exp2(side / 2.0), 48000)),
                           sqrt(0.5), 1e-6);
    }
}

static double triangle(const UrFilterBank *bank, size_t band, size_t bin)
{
    const double centre = (double)bank->bins[band];
    if (bin == bank->bins[band])
        return 1;
    const double foot = (double)bank->bins[bin < bank->bins[band] ? band - 1 : band + 1];
    return fmax(0, 1 - ((double)bin - centre) / (foot - centre));
}

static void test_filter_bank(void)
{
    enum { SIZE = 2000, BINS = SIZE / 2 + 1 };
    const UrFilterBank bank = ur_filter_bank(SIZE, 8000, 0.5, 40);
    ur_assert_near(ur_filter_bank_hz(&bank, 2), 80, 1e-9);
    ur_assert_near(ur_filter_bank_hz(&bank, 10) / ur_filter_bank_hz(&bank, 8), 2, 0.02);
    ur_assert_near(ur_filter_bank_hz(&bank, bank.count - 1), 4000, 1e-9);

    float by_bin[BINS], back[BINS];
    double by_band[UR_MAX_BANK_BANDS], sums[BINS] = {0};
    for (size_t k = 0; k < BINS; k++)
        by_bin[k] = (float)(k * k % 17);
    ur_filter_bank_average(&bank, by_bin, by_band);
    ur_filter_bank_interpolate(&bank, by_band, back);
    for (size_t band = 0; band < bank.count; band++) {
        double sum = 0, weight = 0;
        for (size_t k = 0; k < BINS; k++) {
            sum += triangle(&bank, band, k) * by_bin[k];
            weight += triangle(&bank, band, k);
            sums[k] += triangle(&bank, band, k) * by_band[band];
        }
        ur_assert_near(by_band[band], sum / weight, 1e-5);
    }
    for (size_t k = 0; k < BINS; k++)
        ur_assert_near(back[k], sums[k], 1e-4);
}

int main(int argc, char **argv)
{
    ur_test_init(&argc, &argv);
    g_test_add_func("/interpolation/source-response", test_source_response);
    g_test_add_func("/interpolation/median", test_median);
    g_test_add_func("/interpolation/band-scale", test_band_scale);
    g_test_add_func("/interpolation/octave-filter-edges", test_octave_filter_edges);
    g_test_add_func("/interpolation/filter-bank", test_filter_bank);
    return g_test_run();
}
