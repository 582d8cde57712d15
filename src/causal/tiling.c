#include "causal/tiling.h"

#include <math.h>
#include <stdbool.h>
#include <string.h>

#include "causal/bins.h"
#include "core/bands.h"
#include "core/buffer.h"
#include "core/fft.h"

#define BAND_OCTAVES (1.0 / 3)
#define MIN_BAND_STEP_HZ 16.0
#define MIN_CELL_S 0.004
#define CELL_RATIO 1.17

void ur_tiling_init(UrTiling *tiling, int rate, size_t length, size_t size)
{
    *tiling = (UrTiling){rate, size, ur_fft_bins(size), rate / (double)size};
    const UrFilterBank bank = ur_filter_bank(size, rate, BAND_OCTAVES, MIN_BAND_STEP_HZ);
    g_assert(bank.count <= UR_MAX_TILE_BANDS);
    tiling->band_count = bank.count;
    const size_t min_size = (size_t)ceil(1 / (tiling->bin_hz * MIN_CELL_S));
    for (size_t b = 0; b < tiling->band_count; b++) {
        UrTileBand *band = &tiling->bands[b];
        band->low = bank.bins[b > 0 ? b - 1 : 0];
        band->centre = bank.bins[b];
        band->high = bank.bins[MIN(b + 1, bank.count - 1)];
        band->hz = (b > 0 ? (double)band->centre : (double)band->high / 2) * tiling->bin_hz;
        /* A gain that changes with time widens a band a little. */
        const size_t width = band->high - band->low + 1;
        band->size = ur_fft_good_size(MAX(min_size, width + width / 8 + 16));
        band->first = band->low - MIN(band->low, (band->size - width) / 2);
        band->offset = tiling->total;
        tiling->total += band->size;
        tiling->widest = MAX(tiling->widest, band->size);
    }
    const double end = (double)(length + size) / 2 / rate;
    for (double edge = 0; edge < end;) {
        edge = fmax(edge + MIN_CELL_S, edge * CELL_RATIO);
        if (edge + MIN_CELL_S > end || tiling->cell_count + 1 == UR_MAX_TILE_CELLS)
            edge = end;
        tiling->cell_edges[++tiling->cell_count] = edge;
    }
}

double ur_tiling_time(const UrTiling *tiling, size_t band, size_t sample)
{
    const double time = (double)sample / (tiling->bin_hz * (double)tiling->bands[band].size);
    return time < tiling->cell_edges[tiling->cell_count] ? time : 0;
}

size_t ur_tiling_cell_start(const UrTiling *tiling, size_t band, size_t cell)
{
    return (size_t)ceil(tiling->cell_edges[cell] * tiling->bin_hz *
                        (double)tiling->bands[band].size);
}

float ur_tiling_triangle(const UrTileBand *band, size_t bin)
{
    if (bin < band->low || bin > band->high)
        return 0;
    if (bin < band->centre)
        return (float)(bin - band->low) / (float)(band->centre - band->low);
    return 1 - (float)(bin - band->centre) / (float)MAX(1, band->high - band->centre);
}

void ur_tiling_analyse(const UrTiling *tiling, size_t b, const float complex *spectrum,
                       float complex *envelope, float complex *work)
{
    const UrTileBand *band = &tiling->bands[b];
    const int below = (int)(band->centre - band->low), above = (int)(band->high - band->centre);
    const float scale = 1 / (float)band->size;
    const float rise = scale / (float)MAX(1, below), fall = scale / (float)MAX(1, above);
    memset(work, 0, band->size * sizeof *work);
    const float complex *from = spectrum + band->low;
    float complex *to = work + (band->low - band->first);
    for (int k = 0; k < below; k++)
        to[k] = from[k] * (rise * (float)k);
    for (int k = 0; k <= above; k++)
        to[below + k] = from[below + k] * (scale - fall * (float)k);
    ur_fft_complex(band->size, 1, work, envelope);
}

void ur_tiling_synthesise(const UrTiling *tiling, size_t b, const float complex *envelope,
                          float complex *spectrum, float complex *work)
{
    const UrTileBand *band = &tiling->bands[b];
    ur_fft_complex(band->size, -1, envelope, work);
    const size_t count = MIN(band->size, tiling->bins - band->first);
    for (size_t k = 0; k < count; k++)
        spectrum[band->first + k] += work[k];
}

void ur_tiling_measure(const UrTiling *tiling, size_t b, const float complex *x,
                       const float complex *y, double weight, UrTileMap *map)
{
    const UrTileBand *band = &tiling->bands[b];
    /* A triangle's squares sum to a third of its base. */
    const double scale =
        weight * (double)band->size / fmax(1, (double)(band->high - band->low) / 3);
    size_t start = 0;
    for (size_t cell = 0; cell < tiling->cell_count; cell++) {
        const size_t end = ur_tiling_cell_start(tiling, b, cell + 1);
        map->at[b][cell] += (float)(scale * ur_bins_dot(x + start, y + start, end - start));
        start = end;
    }
    map->at[b][0] += (float)(scale * ur_bins_dot(x + start, y + start, band->size - start));
}

void ur_tiling_measure_spectrum(const UrTiling *tiling, const float complex *spectrum,
                                double weight, UrTileMap *map)
{
    ur_autobuffer float complex *envelope = ur_buffer_new(tiling->widest, sizeof *envelope);
    ur_autobuffer float complex *work = ur_buffer_new(tiling->widest, sizeof *work);
    for (size_t band = 0; band < tiling->band_count; band++) {
        ur_tiling_analyse(tiling, band, spectrum, envelope, work);
        ur_tiling_measure(tiling, band, envelope, envelope, weight, map);
    }
}

double ur_tiling_band_power(const UrTiling *tiling, const UrTileMap *map, size_t band)
{
    double sum = 0;
    for (size_t cell = 0; cell < tiling->cell_count; cell++)
        sum += map->at[band][cell];
    return sum;
}

void ur_tiling_to_nodes(const UrTiling *tiling, const double *by_band, const UrLogGrid *grid,
                        double *by_node)
{
    size_t above = 1;
    for (size_t node = 0; node < grid->count; node++) {
        const double bin = grid->hz[node] / tiling->bin_hz;
        while ((double)tiling->bands[above].centre < bin)
            above++;
        const UrTileBand *band = &tiling->bands[above];
        const double share = (bin - (double)band->low) / (double)(band->centre - band->low);
        by_node[node] = (1 - share) * by_band[above - 1] + share * by_band[above];
    }
}
