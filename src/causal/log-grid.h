/* Nodes a semitone apart, for what changes slowly with frequency. They are evenly spaced in
 * log tan(π f / rate), the frequency axis of the bilinear transform, so they crowd near the top. */
#pragma once

#include <complex.h>
#include <stddef.h>

enum { UR_MAX_NODES = 272 };

typedef struct {
    size_t count;
    double hz[UR_MAX_NODES];
    double phase_kernel[UR_MAX_NODES];
} UrLogGrid;

/* A weighted mean at each node, still to be divided. */
typedef struct {
    double sum[UR_MAX_NODES], weight[UR_MAX_NODES];
} UrNodeSums;

/* Evenly spaced, rising frequencies, none of them negative. */
typedef struct {
    double first_hz, step_hz;
    size_t count;
} UrBinRange;

void ur_log_grid_init(UrLogGrid *grid, int rate);

/* The bins from `ur_log_grid_edge(…, node)` up to that of the next node lie between the two. Those
 * beyond the ends belong to the first or last interval. */
size_t ur_log_grid_edge(const UrLogGrid *grid, UrBinRange bins, size_t node);

/* Along straight lines between the nodes, and level beyond them. */
void ur_log_grid_spread(const UrLogGrid *grid, const double *by_node, UrBinRange bins,
                        float *by_bin);
void ur_log_grid_spread_complex(const UrLogGrid *grid, const double complex *by_node,
                                UrBinRange bins, float complex *by_bin);
/* Adds each bin to the nodes on either side. `weights` may be NULL. */
void ur_log_grid_gather(const UrLogGrid *grid, const float *by_bin, const float *weights,
                        UrBinRange bins, UrNodeSums *sums);
void ur_log_grid_add_sums(const UrLogGrid *grid, const UrNodeSums *more, UrNodeSums *sums);

/* Means under a bell that reaches `octaves` to each side, or `min_hz` if that is more. A node out
 * of reach of all data takes the value of the nearest one that is not. */
void ur_log_grid_smooth(const UrLogGrid *grid, const UrNodeSums *sums, double octaves,
                        double min_hz, double *by_node);

/* The minimum-phase response with these powers, which are positive. */
void ur_log_grid_minimum_phase(const UrLogGrid *grid, const double *power,
                               double complex *response);
