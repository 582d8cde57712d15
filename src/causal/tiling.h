/* Time–frequency tiles of a long spectrum. Third-octave triangles that sum to one cut it into
 * bands, a short transform gives each band's complex envelope, and cells that widen with time
 * divide the envelope. */
#pragma once

#include <complex.h>
#include <stddef.h>

#include "causal/log-grid.h"

enum { UR_MAX_TILE_BANDS = 48, UR_MAX_TILE_CELLS = 96 };

typedef struct {
    size_t low, centre, high; /* bins */
    size_t first, size;       /* of the short transform */
    size_t offset;            /* in an array of all envelopes, one after another */
    double hz;
} UrTileBand;

typedef struct {
    int rate;
    size_t size, bins; /* of the long transform */
    double bin_hz;
    size_t band_count, cell_count;
    size_t widest, total; /* envelope samples: in one band at most, and in all */
    UrTileBand bands[UR_MAX_TILE_BANDS];
    double cell_edges[UR_MAX_TILE_CELLS + 1]; /* s; past the last lies negative time */
} UrTiling;

/* A power in each tile. A band's cells add up to the mean squared magnitude of its bins. */
typedef struct {
    float at[UR_MAX_TILE_BANDS][UR_MAX_TILE_CELLS];
} UrTileMap;

/* `size` leaves room after `length` samples for the bands to ring. */
void ur_tiling_init(UrTiling *tiling, int rate, size_t length, size_t size);

static inline UrBinRange ur_tiling_bins(const UrTiling *tiling, size_t count)
{
    return (UrBinRange){0, tiling->bin_hz, count};
}

/* The time of an envelope's sample; 0 for those in negative time. */
double ur_tiling_time(const UrTiling *tiling, size_t band, size_t sample);
/* The first sample of an envelope in that cell, which may be `cell_count`. */
size_t ur_tiling_cell_start(const UrTiling *tiling, size_t band, size_t cell);

/* Reads bins up to the band's `high`. `envelope` and `work` hold the band's `size`. */
void ur_tiling_analyse(const UrTiling *tiling, size_t band, const float complex *spectrum,
                       float complex *envelope, float complex *work);
/* Adds the band to `spectrum`, which has all bins. */
void ur_tiling_synthesise(const UrTiling *tiling, size_t band, const float complex *envelope,
                          float complex *spectrum, float complex *work);
/* Adds the cross-power of two envelopes, times `weight`, to the cells of band `b`. */
void ur_tiling_measure(const UrTiling *tiling, size_t b, const float complex *x,
                       const float complex *y, double weight, UrTileMap *map);
/* The same for the power of a whole spectrum, in every band. */
void ur_tiling_measure_spectrum(const UrTiling *tiling, const float complex *spectrum,
                                double weight, UrTileMap *map);
/* The sum of a band's cells. */
double ur_tiling_band_power(const UrTiling *tiling, const UrTileMap *map, size_t band);

/* The weight of a bin in a band. */
float ur_tiling_triangle(const UrTileBand *band, size_t bin);
/* From a value for each band to one for each node, along the triangles. */
void ur_tiling_to_nodes(const UrTiling *tiling, const double *by_band, const UrLogGrid *grid,
                        double *by_node);
