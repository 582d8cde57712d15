#include "causal/levelling.h"

#include "causal/bins.h"
#include "core/decibel.h"
#include "core/fft.h"

/* In the bass, smoothing reaches at least this many hertz for each of its octaves. */
#define HZ_PER_OCTAVE 24.0
/* Against the target. It bounds the gain. */
#define SILENCE 1e-4
/* For peaks between the bins. */
#define BOOST_MARGIN_DB 0.2
/* A dip for one peak spreads over this many nodes to either side, twice. */
enum { DIP_NODES = 2 };

void ur_level_shortfall(const UrInputPlan *plan, const UrNodeSums *power, int rounds, double *gain)
{
    const UrLogGrid *grid = &plan->field->observations->grid;
    const double octaves = plan->strictness.octaves;
    UrNodeSums got = *power, wanted = *power;
    for (size_t node = 0; node < grid->count; node++) {
        wanted.sum[node] = wanted.weight[node] * plan->detail[node];
        gain[node] = 1;
    }
    double smooth_got[UR_MAX_NODES], smooth_wanted[UR_MAX_NODES];
    ur_log_grid_smooth(grid, &wanted, octaves, HZ_PER_OCTAVE * octaves, smooth_wanted);
    /* Smoothing hides part of each peak and dip, so the first gain falls short of them. */
    for (int round = 0; round < rounds; round++) {
        for (size_t node = 0; node < grid->count; node++)
            got.sum[node] = gain[node] * fmax(0, power->sum[node]) / plan->target_power[node];
        ur_log_grid_smooth(grid, &got, octaves, HZ_PER_OCTAVE * octaves, smooth_got);
        for (size_t node = 0; node < grid->count; node++) {
            const double ratio = (smooth_wanted[node] + SILENCE) / (smooth_got[node] + SILENCE);
            gain[node] = fmin(gain[node] * ratio, 1 / SILENCE);
        }
    }
    for (size_t node = 0; node < grid->count; node++)
        gain[node] = pow(gain[node], plan->share[node]);
}

void ur_level_peaks(const UrInputPlan *plan, const float complex *spectrum, size_t size,
                    double *peaks)
{
    const UrObservations *observations = plan->field->observations;
    const UrLogGrid *grid = &observations->grid;
    const UrBinRange bins = {0, observations->setup.rate / (double)size, ur_fft_bins(size)};
    peaks[0] = 0;
    for (size_t node = 0; node + 1 < grid->count; node++) {
        /* Where nodes lie closer than bins, the next bin stands for them. */
        const size_t first = MIN(ur_log_grid_edge(grid, bins, node), bins.count - 1);
        const size_t end = MAX(ur_log_grid_edge(grid, bins, node + 1), first + 1);
        peaks[node + 1] = ur_bins_peak(spectrum + first, end - first);
        peaks[node] = fmax(peaks[node], peaks[node + 1]);
    }
}

static void lower_smoothly(const UrLogGrid *grid, const double *headroom, double *gain)
{
    const ptrdiff_t last = (ptrdiff_t)grid->count - 1;
    double needed[UR_MAX_NODES], widened[UR_MAX_NODES] = {0};
    for (ptrdiff_t node = 0; node <= last; node++)
        needed[node] = log(fmin(1, headroom[node] / gain[node]));
    for (ptrdiff_t node = 0; node <= last; node++)
        for (ptrdiff_t n = MAX(0, node - DIP_NODES); n <= MIN(last, node + DIP_NODES); n++)
            widened[node] = fmin(widened[node], needed[n]);
    for (ptrdiff_t node = 0; node <= last; node++) {
        double sum = 0;
        for (ptrdiff_t n = node - DIP_NODES; n <= node + DIP_NODES; n++)
            sum += widened[CLAMP(n, 0, last)];
        gain[node] *= exp(sum / (2 * DIP_NODES + 1));
    }
}

double ur_level_limit(const UrInputPlan *plan, double (*peaks)[UR_MAX_NODES], double *gain)
{
    const UrLogGrid *grid = &plan->field->observations->grid;
    const double limit =
        pow(ur_amplitude_from_db(plan->settings->max_boost_db - BOOST_MARGIN_DB), 2);
    double headroom[UR_MAX_NODES], highest = 0;
    for (size_t node = 0; node < grid->count; node++) {
        headroom[node] = INFINITY;
        for (size_t p = 0; p < plan->player_count; p++) {
            const double allowed = plan->players[p].boost_share[node] > 0 ? limit : fmin(limit, 1);
            headroom[node] = fmin(headroom[node], allowed / fmax(peaks[p][node], 1e-30));
        }
    }
    lower_smoothly(grid, headroom, gain);
    for (size_t node = 0; node < grid->count; node++)
        for (size_t p = 0; p < plan->player_count; p++)
            highest = fmax(highest, gain[node] * peaks[p][node]);
    return highest;
}
