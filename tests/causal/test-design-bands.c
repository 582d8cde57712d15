#include "causal/design-bands.h"
#include "causal/log-grid.h"
#include "causal/tiling.h"
#include "core/buffer.h"
#include "core/fft.h"
#include "core/random.h"
#include "support/support.h"

static const int rates[] = {1000, 8000, 11025, 44100, 48000, 192000};

/* White noise of unit power, from sample `first` up to `end`. */
static float complex *noise_spectrum(size_t size, size_t first, size_t end, float *signal)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    for (size_t n = 0; n < size; n++)
        signal[n] = n >= first && n < end ? (float)ur_random_normal(random) : 0;
    float complex *spectrum = ur_buffer_new(ur_fft_bins(size), sizeof *spectrum);
    ur_fft_forward(size, signal, spectrum);
    return spectrum;
}

static void test_subbands_sum_to_the_signal(void)
{
    for (size_t r = 0; r < G_N_ELEMENTS(rates); r++) {
        const UrDesignBands subbands = ur_design_bands(rates[r]);
        const size_t size = ur_design_bands_fft_size(&subbands, (size_t)rates[r] / 4);
        ur_autobuffer float *signal = ur_buffer_new(size, sizeof *signal);
        ur_autobuffer float complex *spectrum = noise_spectrum(size, 0, size, signal);
        ur_autobuffer float complex *sum = ur_buffer_new0(ur_fft_bins(size), sizeof *sum);
        for (size_t b = 0; b < subbands.count; b++) {
            const size_t count = size / subbands.at[b].decimation;
            g_autofree float complex *cut = g_new(float complex, count + UR_DESIGN_BAND_LEAD);
            ur_design_band_cut(&subbands.at[b], size, spectrum, cut);
            memcpy(cut + count, cut, UR_DESIGN_BAND_LEAD * sizeof *cut);
            ur_design_band_merge(&subbands.at[b], size, cut + UR_DESIGN_BAND_LEAD, count, sum);
        }
        g_assert_cmpfloat(ur_test_error_db((float *)sum, (float *)spectrum, 2 * ur_fft_bins(size)),
                          <, -100);
    }
}

static void test_tiles_hold_a_burst(void)
{
    enum { RATE = 16000, LENGTH = 12000, SIZE = 16384, FIRST = 3200, END = 6400 };
    g_autofree UrTiling *tiling = g_new(UrTiling, 1);
    ur_tiling_init(tiling, RATE, LENGTH, SIZE);
    ur_autobuffer float *signal = ur_buffer_new(SIZE, sizeof *signal);
    ur_autobuffer float complex *spectrum = noise_spectrum(SIZE, FIRST, END, signal);
    g_autofree UrTileMap *map = g_new0(UrTileMap, 1);
    ur_tiling_measure_spectrum(tiling, spectrum, 1, map);

    ur_autobuffer float complex *sum = ur_buffer_new0(tiling->bins, sizeof *sum);
    ur_autobuffer float complex *envelope = ur_buffer_new(tiling->widest, sizeof *envelope);
    ur_autobuffer float complex *work = ur_buffer_new(tiling->widest, sizeof *work);
    for (size_t b = 0; b < tiling->band_count; b++) {
        ur_tiling_analyse(tiling, b, spectrum, envelope, work);
        ur_tiling_synthesise(tiling, b, envelope, sum, work);
        /* Narrow bands ring, and so does the last, which ends in a step. */
        if (tiling->bands[b].hz < 2000 || b + 1 == tiling->band_count)
            continue;
        const double power = ur_tiling_band_power(tiling, map, b);
        g_assert_cmpfloat_with_epsilon(power / (END - FIRST), 1, 0.25);
        for (size_t cell = 0; cell < tiling->cell_count; cell++)
            if (tiling->cell_edges[cell + 1] < 0.195 || tiling->cell_edges[cell] > 0.405)
                g_assert_cmpfloat(map->at[b][cell], <, 1e-4 * power);
    }
    g_assert_cmpfloat(ur_test_error_db((float *)sum, (float *)spectrum, 2 * tiling->bins), <, -100);
}

/* A resonance whose poles and zeros lie inside the unit circle. */
static double complex resonance(double hz, int rate)
{
    const double complex z = cexp(-2 * G_PI * I * hz / rate);
    const double cosine = cos(2 * G_PI * 0.02);
    return (1 - 2 * 0.9 * cosine * z + 0.81 * z * z) /
           (1 - 2 * 0.97 * cosine * z + 0.9409 * z * z) * (1 + 0.5 * z);
}

static void test_minimum_phase(void)
{
    for (size_t r = 1; r < G_N_ELEMENTS(rates); r++) {
        UrLogGrid grid;
        ur_log_grid_init(&grid, rates[r]);
        double power[UR_MAX_NODES];
        double complex response[UR_MAX_NODES];
        for (size_t node = 0; node < grid.count; node++)
            power[node] = pow(cabs(resonance(grid.hz[node], rates[r])), 2);
        ur_log_grid_minimum_phase(&grid, power, response);
        for (size_t node = 0; node < grid.count; node++)
            g_assert_cmpfloat(cabs(response[node] / resonance(grid.hz[node], rates[r]) - 1), <,
                              0.03);
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/design-bands/sum", test_subbands_sum_to_the_signal);
    g_test_add_func("/design-bands/tiles", test_tiles_hold_a_burst);
    g_test_add_func("/design-bands/minimum-phase", test_minimum_phase);
    return g_test_run();
}
