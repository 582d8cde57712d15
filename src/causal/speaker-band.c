#include "causal/speaker-band.h"

#include <glib.h>
#include <math.h>

#include "core/median.h"

#define PLAYED_POWER 0.1
#define AUDIBLE_POWER 0.01
/* The usual level is the median of those this near to the level of the loudest octave's worth of
 * frequencies, so that neither a room mode nor the silence above a subwoofer's band sets it. */
#define USUAL_RANGE 0.01
#define LOWEST_HZ 15.0
/* A dip narrower than this ratio is the room's, and does not end the band. */
#define WIDEST_DIP 2.0
#define SHARE_OCTAVES (1.0 / 3)

enum { NODES_PER_OCTAVE = 12 };

/* The last node that is loud enough, going from `start` in one direction. */
static size_t find_edge(const UrLogGrid *grid, const double *level, double least, size_t start,
                        ptrdiff_t step)
{
    size_t edge = start;
    for (size_t node = start; node < grid->count; node += (size_t)step) {
        if (fabs(log(grid->hz[node] / grid->hz[edge])) > log(WIDEST_DIP))
            break;
        if (level[node] >= least)
            edge = node;
    }
    return edge;
}

static double usual_level(const UrLogGrid *grid, const double *level)
{
    /* Nodes crowd near the top, where they must not outvote the rest. */
    double levels[UR_MAX_NODES], next_hz = LOWEST_HZ;
    size_t count = 0, quiet = 0;
    for (size_t node = 0; node < grid->count; node++)
        if (grid->hz[node] >= next_hz) {
            levels[count++] = level[node];
            next_hz = 1.05 * grid->hz[node];
        }
    /* The first median only sorts them. */
    ur_median(levels, count);
    while (quiet < count &&
           levels[quiet] < USUAL_RANGE * levels[count - MIN(count, NODES_PER_OCTAVE)])
        quiet++;
    return ur_median(levels + quiet, count - quiet);
}

/* Where the widest stretch that is loud enough begins. A lone mode may be louder than all of it. */
static size_t find_widest(const UrLogGrid *grid, const double *level, double least)
{
    size_t widest = grid->count - 1;
    double widest_ratio = 0;
    for (size_t node = 0; node < grid->count; node++) {
        if (grid->hz[node] < LOWEST_HZ || level[node] < least)
            continue;
        const size_t end = find_edge(grid, level, least, node, 1);
        if (grid->hz[end] / grid->hz[node] > widest_ratio) {
            widest_ratio = grid->hz[end] / grid->hz[node];
            widest = node;
        }
        node = end;
    }
    return widest;
}

UrSpeakerBands ur_find_speaker_bands(const UrLogGrid *grid, const UrNodeSums *power)
{
    double level[UR_MAX_NODES] = {0};
    ur_log_grid_smooth(grid, power, 0.25, 4, level);
    const double median = usual_level(grid, level);
    const size_t start = find_widest(grid, level, PLAYED_POWER * median);
    UrSpeakerBands bands;
    for (int side = 0; side < 2; side++) {
        const ptrdiff_t step = 2 * side - 1;
        const size_t edge = find_edge(grid, level, PLAYED_POWER * median, start, step);
        bands.played[side] = grid->hz[edge];
        bands.audible[side] = grid->hz[find_edge(grid, level, AUDIBLE_POWER * median, edge, step)];
    }
    return bands;
}

double ur_share_in_band(const double band[2], double hz)
{
    if (hz >= band[0] && hz <= band[1])
        return 1;
    const double beyond = log2(fmax(band[0] / hz, hz / band[1])) / SHARE_OCTAVES;
    return beyond < 1 ? 0.5 + 0.5 * cos(G_PI * beyond) : 0;
}

double ur_share_within_band(const double band[2], double hz)
{
    const double inset = fmin(exp2(SHARE_OCTAVES), sqrt(band[1] / band[0]));
    const double inner[2] = {band[0] * inset, band[1] / inset};
    return ur_share_in_band(inner, hz);
}
