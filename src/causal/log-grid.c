#include "causal/log-grid.h"

#include <glib.h>
#include <math.h>

#define STEP (G_LN2 / 12)
#define LOWEST_HZ 5.0
#define HIGHEST_TANGENT 40.0 /* 0.492 of the rate */

/* The integral of ln coth(u / 2) from `start` to infinity. */
static double bode_tail(double start)
{
    if (start == 0)
        return G_PI * G_PI / 4;
    const double ratio = exp(-start);
    double sum = 0, power = ratio;
    for (int n = 1; power > 1e-7; n += 2) {
        sum += 2 * power / (n * n);
        power *= ratio * ratio;
    }
    return sum;
}

void ur_log_grid_init(UrLogGrid *grid, int rate)
{
    const double lowest = tan(G_PI * LOWEST_HZ / rate);
    grid->count = MIN((size_t)(log(HIGHEST_TANGENT / lowest) / STEP) + 1, UR_MAX_NODES);
    for (size_t node = 0; node < grid->count; node++) {
        const double u = STEP * (double)node;
        grid->hz[node] = atan(lowest * exp(u)) * rate / G_PI;
        grid->phase_kernel[node] = (bode_tail(u) - bode_tail(u + STEP)) / (G_PI * STEP);
    }
}

size_t ur_log_grid_edge(const UrLogGrid *grid, UrBinRange bins, size_t node)
{
    if (node == 0 || node + 1 == grid->count)
        return node == 0 ? 0 : bins.count;
    const double place = ceil((grid->hz[node] - bins.first_hz) / bins.step_hz);
    return (size_t)CLAMP(place, 0, (double)bins.count);
}

/* The bins between a node and the next. */
typedef struct {
    size_t first;
    int count;
    float share, step; /* of the upper node: in the first bin, and its rise with each */
} Interval;

static Interval interval_at(const UrLogGrid *grid, UrBinRange bins, size_t node)
{
    const size_t first = ur_log_grid_edge(grid, bins, node);
    const double width = grid->hz[node + 1] - grid->hz[node];
    return (Interval){
        first, (int)(ur_log_grid_edge(grid, bins, node + 1) - first),
        (float)((bins.first_hz + (double)first * bins.step_hz - grid->hz[node]) / width),
        (float)(bins.step_hz / width)};
}

static float share_at(Interval interval, int k)
{
    const float share = interval.share + interval.step * (float)k;
    /* A clamp to [0, 1] with no branch, so that loops use vectors. */
    return 0.5F * (fabsf(share) - fabsf(share - 1) + 1);
}

void ur_log_grid_spread(const UrLogGrid *grid, const double *by_node, UrBinRange bins,
                        float *by_bin)
{
    for (size_t node = 0; node + 1 < grid->count; node++) {
        const Interval interval = interval_at(grid, bins, node);
        const float low = (float)by_node[node], high = (float)by_node[node + 1];
        float *values = by_bin + interval.first;
        for (int k = 0; k < interval.count; k++)
            values[k] =
                low * fabsf(1 - share_at(interval, k)) + high * fabsf(share_at(interval, k));
    }
}

void ur_log_grid_spread_complex(const UrLogGrid *grid, const double complex *by_node,
                                UrBinRange bins, float complex *by_bin)
{
    for (size_t node = 0; node + 1 < grid->count; node++) {
        const Interval interval = interval_at(grid, bins, node);
        const float complex low = (float complex)by_node[node];
        const float complex rise = (float complex)(by_node[node + 1] - by_node[node]);
        float complex *values = by_bin + interval.first;
        for (int k = 0; k < interval.count; k++)
            values[k] = low + rise * share_at(interval, k);
    }
}

void ur_log_grid_gather(const UrLogGrid *grid, const float *by_bin, const float *weights,
                        UrBinRange bins, UrNodeSums *sums)
{
    for (size_t node = 0; node + 1 < grid->count; node++) {
        const Interval interval = interval_at(grid, bins, node);
        double sum[2] = {0}, total[2] = {0};
        for (int k = 0; k < interval.count; k++) {
            const float weight = weights ? weights[interval.first + k] : 1;
            const float upper = weight * fabsf(share_at(interval, k)),
                        lower = fabsf(weight - upper);
            sum[0] += lower * by_bin[interval.first + k];
            sum[1] += upper * by_bin[interval.first + k];
            total[0] += lower;
            total[1] += upper;
        }
        for (size_t side = 0; side < 2; side++) {
            sums->sum[node + side] += sum[side] * bins.step_hz;
            sums->weight[node + side] += total[side] * bins.step_hz;
        }
    }
}

void ur_log_grid_add_sums(const UrLogGrid *grid, const UrNodeSums *more, UrNodeSums *sums)
{
    for (size_t node = 0; node < grid->count; node++) {
        sums->sum[node] += more->sum[node];
        sums->weight[node] += more->weight[node];
    }
}

void ur_log_grid_smooth(const UrLogGrid *grid, const UrNodeSums *sums, double octaves,
                        double min_hz, double *by_node)
{
    size_t low = 0, found = 0;
    for (size_t node = 0; node < grid->count; node++) {
        const double centre = grid->hz[node], reach = fmax(min_hz, centre * octaves * G_LN2);
        while (grid->hz[low] < centre - reach)
            low++;
        double sum = 0, weight = 0;
        for (size_t n = low; n < grid->count && grid->hz[n] < centre + reach; n++) {
            const double x = (grid->hz[n] - centre) / reach, bell = (1 - x * x) * (1 - x * x);
            sum += bell * sums->sum[n];
            weight += bell * sums->weight[n];
        }
        by_node[node] = weight > 0 ? sum / weight : node > 0 ? by_node[node - 1] : 0;
        if (weight > 0 && found++ == 0)
            for (size_t n = 0; n < node; n++)
                by_node[n] = by_node[node];
    }
}

/* Bode's gain–phase relation: the phase is the slope of the log gain, blurred by ln coth |u / 2|.
 */
void ur_log_grid_minimum_phase(const UrLogGrid *grid, const double *power, double complex *response)
{
    double phase[UR_MAX_NODES] = {0};
    for (size_t below = 0; below + 1 < grid->count; below++) {
        const double rise = 0.5 * log(power[below + 1] / power[below]);
        for (size_t node = 0; node <= below; node++)
            phase[node] += rise * grid->phase_kernel[below - node];
        for (size_t node = below + 1; node < grid->count; node++)
            phase[node] += rise * grid->phase_kernel[node - below - 1];
    }
    for (size_t node = 0; node < grid->count; node++)
        response[node] = sqrt(power[node]) * cexp(I * phase[node]);
}
