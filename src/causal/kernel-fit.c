#include "causal/kernel-fit.h"

#include <string.h>

#include "causal/bins.h"
#include "causal/directed.h"
#include "core/parallel.h"

static const double nuggets[] = {1e-4, 4e-4, 0.0015, 0.006, 0.025, 0.1, 0.4};
static const double level_shares[] = {0, 0.45, 0.9};
enum { NUGGETS = G_N_ELEMENTS(nuggets), CANDIDATES = NUGGETS * G_N_ELEMENTS(level_shares) };

/* Where the recordings cannot tell, as with one microphone, the prior decides. */
#define PRIOR_NUGGET 0.003
/* Reverberation has about this many independent values in each hertz. */
#define VALUES_PER_HZ 0.1
/* The fit pools this many nodes to either side, and ends at this frequency. */
#define POOLED_NODES 6
#define TOP_HZ 4000.0

typedef struct {
    const UrSpeakerField *speakers;
    UrNeighbours *neighbours;    /* for each loudspeaker */
    double (*costs)[CANDIDATES]; /* for each node: the negative log-likelihood */
} Job;

static UrKernel candidate_at(const UrObservations *observations, size_t node, size_t candidate)
{
    return (UrKernel){ur_wavenumber(&observations->setup, observations->grid.hz[node]),
                      level_shares[candidate / NUGGETS], nuggets[candidate % NUGGETS]};
}

static bool same_neighbours(const UrNeighbours *a, const UrNeighbours *b)
{
    return a->count == b->count &&
           memcmp(a->microphones, b->microphones, a->count * sizeof *a->microphones) == 0;
}

static void cost_node(size_t node, void *data)
{
    const Job *job = data;
    const UrObservations *observations = job->speakers->observations;
    const UrLogGrid *grid = &observations->grid;
    const double low = (grid->hz[node > 0 ? node - 1 : 0] + grid->hz[node]) / 2;
    const double high = (grid->hz[node] + grid->hz[MIN(node + 1, grid->count - 1)]) / 2;
    const size_t first = (size_t)ceil(low / observations->tiling.bin_hz);
    const size_t bins = (size_t)ceil(high / observations->tiling.bin_hz) - first;
    g_autofree UrNeighbourMatrix *inverses = g_new(UrNeighbourMatrix, CANDIDATES);
    double log_determinants[CANDIDATES];
    const UrNeighbours *inverted = NULL;
    for (size_t s = 0; s < observations->setup.speaker_count && bins > 0; s++) {
        const UrNeighbours *near = &job->neighbours[s];
        if (near->count < 2)
            continue;
        for (size_t c = 0; c < CANDIDATES && !(inverted && same_neighbours(near, inverted)); c++)
            log_determinants[c] =
                ur_kriging_invert(candidate_at(observations, node, c), near, &inverses[c]);
        inverted = near;
        double powers[CANDIDATES] = {0};
        float complex *const *echoes = job->speakers[s].echoes;
        for (size_t i = 0; i < near->count; i++)
            for (size_t j = 0; j <= i; j++) {
                const double cross = ur_bins_dot(echoes[near->microphones[i]] + first,
                                                 echoes[near->microphones[j]] + first, bins);
                for (size_t c = 0; c < CANDIDATES; c++)
                    powers[c] += (i == j ? 1 : 2) * cross * inverses[c].at[i][j];
            }
        /* The field's own power is unknown, and takes its most likely value. */
        for (size_t c = 0; c < CANDIDATES; c++)
            job->costs[node][c] +=
                VALUES_PER_HZ * (high - low) *
                ((double)near->count * log(fmax(powers[c], 1e-300)) + log_determinants[c]);
    }
}

/* The posterior mean, which unlike the best candidate changes gradually from node to node. */
static UrKernel pooled_kernel(const Job *job, size_t centre, size_t fitted)
{
    double costs[CANDIDATES], least = INFINITY;
    for (size_t c = 0; c < CANDIDATES; c++) {
        const double off = log(nuggets[c % NUGGETS] / PRIOR_NUGGET);
        costs[c] = off * off / 4 + 3 * level_shares[c / NUGGETS];
        for (size_t node = centre - MIN(centre, POOLED_NODES);
             node < MIN(fitted, centre + POOLED_NODES + 1); node++)
            costs[c] += job->costs[node][c];
        least = fmin(least, costs[c]);
    }
    double total = 0, log_nugget = 0, level_share = 0;
    for (size_t c = 0; c < CANDIDATES; c++) {
        const double weight = exp(least - costs[c]);
        total += weight;
        log_nugget += weight * log(nuggets[c % NUGGETS]);
        level_share += weight * level_shares[c / NUGGETS];
    }
    return (UrKernel){0, level_share / total, exp(log_nugget / total)};
}

void ur_fit_kernels(const UrSpeakerField *speakers, UrKernel kernels[UR_MAX_NODES])
{
    const UrObservations *observations = speakers->observations;
    const UrFieldSetup *setup = &observations->setup;
    const UrLogGrid *grid = &observations->grid;
    g_autofree UrNeighbours *neighbours = g_new(UrNeighbours, setup->speaker_count);
    bool hear_alike;
    for (size_t s = 0; s < setup->speaker_count; s++)
        neighbours[s] =
            ur_informing_microphones(setup, speakers[s].usable, setup->listeners, &hear_alike);
    size_t fitted = 1;
    while (fitted < grid->count && grid->hz[fitted] < fmin(TOP_HZ, 0.45 * setup->rate))
        fitted++;
    Job job = {speakers, neighbours, g_malloc0_n(fitted, sizeof *job.costs)};
    ur_parallel_for(fitted, cost_node, &job);
    UrKernel raw[UR_MAX_NODES];
    for (size_t node = 0; node < fitted; node++)
        raw[node] = pooled_kernel(&job, node, fitted);
    g_free(job.costs);

    /* A step in the kernel would ring in the interpolated response. */
    for (size_t node = 0; node < grid->count; node++) {
        kernels[node] = (UrKernel){ur_wavenumber(setup, grid->hz[node]), 0, 1};
        const double share = 1.0 / (2 * POOLED_NODES + 1);
        for (ptrdiff_t n = -POOLED_NODES; n <= POOLED_NODES; n++) {
            const UrKernel *near = &raw[CLAMP((ptrdiff_t)node + n, 0, (ptrdiff_t)fitted - 1)];
            kernels[node].level_share += share * near->level_share;
            kernels[node].nugget *= pow(near->nugget, share);
        }
    }
}
