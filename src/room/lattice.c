/* Over u = distance², the images' density is the convolution of the three axes' densities. Each
 * axis is spread on a grid in u, FFTs convolve the grids, and the result is read at u = time².
 * Luo (arXiv 2606.04358) does this for integer lattices; gridding as in a non-uniform FFT allows
 * any room. */
#include <string.h>

#include "core/buffer.h"
#include "core/fft.h"
#include "room/pulses.h"
#include "room/stretch.h"

enum {
    SHIFT = UR_LIST_WIDTH / 2, /* of each axis, so that no pulse rings before the grid's start */
    GUARD_CELLS = 3 * SHIFT + UR_GATHER_WIDTH,
    FEWEST_CELLS = 4 * 2 * UR_TWIST_BLOCK,
    CHUNK = 512,
};

/* A sinusoid in u is a chirp in time, whose frequency is proportional to the distance. The grid in
 * u just holds the response's band at a stretch's start; if the end lay more than this many times
 * later, its content would alias on the fine grid. */
static const double WIDEST_RATIO = 2.05;

/* Cells for each squared fine sample. A fine sample at t spans 2 t in u, and the band of the
 * response is half that of the fine grid. */
static double grid_scale(double first)
{
    return 1 / (4 * UR_GRID_BAND * first);
}

/* Of the sizes on which FFTW is quick, the one after `cells`: 4, 5, 7, 8, 10, 14, ... */
static size_t next_size(size_t cells)
{
    if (cells % 5 == 0)
        return cells / 5 * 7;
    return cells % 7 == 0 ? cells / 7 * 8 : cells / 4 * 5;
}

static double cells_needed(double first, double end)
{
    return grid_scale(first) * end * end + GUARD_CELLS;
}

static size_t grid_size(const UrStretch *stretch)
{
    const double first = (double)stretch->first;
    size_t cells = FEWEST_CELLS;
    while ((double)cells < cells_needed(first, first + (double)stretch->count))
        cells = next_size(cells);
    return cells;
}

ptrdiff_t ur_lattice_earliest(ptrdiff_t end)
{
    const double last = (double)end, limit = last / WIDEST_RATIO;
    size_t cells = FEWEST_CELLS;
    while ((double)next_size(cells) <= cells_needed(limit, last))
        cells = next_size(cells);
    /* The start that just fills that grid. */
    return 1 + (ptrdiff_t)fmax(limit, grid_scale(1) * last * last / (double)(cells - GUARD_CELLS));
}

/* Exponential damping over the grid, in nepers, replaces zero padding: what wraps round in the
 * circular convolution is weakened by this much. Rounding errors grow by as much, so less is used
 * where the walls already damp. */
static double damping(const UrStretch *stretch)
{
    double slowest = INFINITY;
    for (int a = 0; a < 3; a++)
        slowest = fmin(slowest, -log(stretch->axes[a].ratio) / stretch->axes[a].period);
    return fmax(10, 17 - 0.35 * slowest * ur_stretch_reach(stretch));
}

static UrPowers powers_of(double complex exponent)
{
    UrPowers powers = {.stride = cexp(UR_TWIST_BLOCK * exponent)};
    const double complex step = cexp(exponent);
    double complex power = 1;
    for (int j = 0; j < UR_TWIST_BLOCK; j++) {
        powers.near_real[j] = creal(power);
        powers.near_imaginary[j] = cimag(power);
        power *= step;
    }
    return powers;
}

static void spread_axis(const UrStretch *stretch, int axis, size_t cells, float *grid)
{
    const double scale = grid_scale((double)stretch->first) * pow(stretch->per_metre, 2);
    const size_t count = ur_axis_count(&stretch->axes[axis], ur_stretch_reach(stretch));
    memset(grid, 0, cells * sizeof *grid);
    for (size_t first = 0; first < count && !ur_progress_cancelled(stretch->progress);
         first += CHUNK) {
        const size_t length = MIN(CHUNK, count - first);
        double positions[CHUNK];
        float weights[CHUNK];
        ur_axis_list(&stretch->axes[axis], first, length, scale, positions, weights);
        ur_kernels()->spread(&ur_pulses()->list, positions, weights, length, grid + SHIFT);
    }
}

void ur_lattice_sum(const UrStretch *stretch, float *fine)
{
    const UrKernels *kernels = ur_kernels();
    const size_t cells = grid_size(stretch), half = cells / 2;
    ur_autobuffer float *grid = ur_buffer_new(cells, sizeof *grid);
    ur_autobuffer double complex *packed = ur_buffer_new(half, sizeof *packed);
    ur_autobuffer double complex *factor = ur_buffer_new(half, sizeof *factor);
    ur_autobuffer double complex *product = ur_buffer_new(half, sizeof *product);

    /* Weighting cell n by exp(n * exponent) commutes with convolution. The real part damps. The
     * imaginary part makes it a right-angle convolution, in which the grid's two halves share one
     * complex transform of half the size. */
    const double nepers = damping(stretch);
    const double complex exponent = (I * G_PI - nepers) / (double)cells;
    const UrPowers forward = powers_of(exponent), backward = powers_of(-exponent);
    for (int axis = 0; axis < 3; axis++) {
        spread_axis(stretch, axis, cells, grid);
        kernels->twist(&forward, grid, exp(-nepers / 2), half, packed);
        ur_fft_complex_double(half, -1, packed, axis == 0 ? product : factor);
        if (axis > 0)
            kernels->multiply(product, factor, half);
        if (ur_progress_cancelled(stretch->progress))
            return;
    }
    ur_fft_complex_double(half, +1, product, packed);

    /* δ(t - d) / d = 2 δ(t² - d²), so the change of variable supplies the factor 1 / d. */
    const double scale = grid_scale((double)stretch->first);
    kernels->untwist(&backward, packed, 2 * scale * stretch->per_metre / (double)half,
                     exp(nepers / 2), half, grid);
    kernels->gather(&ur_pulses()->gather, grid + 3 * SHIFT, scale, (double)stretch->first,
                    stretch->count, fine);
}

double ur_lattice_sum_cost(const UrStretch *stretch)
{
    const double cycles_a_cell = 45, cycles_an_entry = 50, cycles_to_start = 8000;
    size_t entries = 0;
    for (int a = 0; a < 3; a++)
        entries += ur_axis_count(&stretch->axes[a], ur_stretch_reach(stretch));
    return cycles_to_start + cycles_a_cell * (double)grid_size(stretch) +
           cycles_an_entry * (double)entries;
}
