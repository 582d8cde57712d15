#include "causal/kriging.h"

#include <glib.h>
#include <lapacke.h>

/* Even at a microphone, no room repeats itself more closely than this. */
#define FLOOR 1e-4
/* Within this distance two points share their nugget. */
#define NUGGET_REACH_M 0.005

/* A diffuse field has the coherence sin(kd) / kd, and one that is level J0(kd) (Cook and others,
 * 1955). */
static double covariance(UrKernel kernel, UrVector a, UrVector b)
{
    const double distance = ur_distance(a, b), phase = kernel.wavenumber * distance;
    double value = (1 - kernel.level_share) * (phase > 0 ? sin(phase) / phase : 1);
    if (kernel.level_share > 0) {
        /* Even level waves slant a little, which parts points that stand above one another. */
        const double rise = 0.25 * kernel.wavenumber * (a.z - b.z);
        value += kernel.level_share * j0(kernel.wavenumber * hypot(a.x - b.x, a.y - b.y)) *
                 exp(-0.5 * rise * rise);
    }
    const double apart = distance / NUGGET_REACH_M;
    return apart < 5 ? value + kernel.nugget * exp(-apart * apart) : value;
}

UrNeighbours ur_neighbours(const UrVector *microphones, const bool *usable, size_t count,
                           UrVector point)
{
    UrNeighbours near = {0};
    for (size_t m = 0; m < count; m++) {
        if (!usable[m])
            continue;
        const double distance = ur_distance(microphones[m], point);
        size_t place = near.count;
        for (; place > 0 && ur_distance(near.positions[place - 1], point) > distance; place--)
            if (place < UR_MAX_NEIGHBOURS) {
                near.microphones[place] = near.microphones[place - 1];
                near.positions[place] = near.positions[place - 1];
            }
        if (place < UR_MAX_NEIGHBOURS) {
            near.microphones[place] = m;
            near.positions[place] = microphones[m];
        }
        near.count = MIN(near.count + 1, UR_MAX_NEIGHBOURS);
    }
    return near;
}

double ur_kriging_invert(UrKernel kernel, const UrNeighbours *neighbours,
                         UrNeighbourMatrix *inverse)
{
    const int count = (int)neighbours->count;
    if (count == 0)
        return 0;
    UrNeighbourMatrix factor;
    for (int i = 0; i < count; i++)
        for (int j = 0; j < count; j++) {
            inverse->at[i][j] = i == j;
            if (j <= i)
                factor.at[i][j] =
                    (i == j ? FLOOR : 0) +
                    covariance(kernel, neighbours->positions[i], neighbours->positions[j]);
        }
    const int status = LAPACKE_dposv_work(LAPACK_COL_MAJOR, 'U', count, count, factor.at[0],
                                          UR_MAX_NEIGHBOURS, inverse->at[0], UR_MAX_NEIGHBOURS);
    g_assert(status == 0);
    double determinant = 1;
    for (int i = 0; i < count; i++)
        determinant *= factor.at[i][i];
    return 2 * log(determinant);
}

double ur_kriging_weights(UrKernel kernel, const UrNeighbours *neighbours,
                          const UrNeighbourMatrix *inverse, UrVector point, double *weights)
{
    double towards[UR_MAX_NEIGHBOURS], known = 0;
    for (size_t i = 0; i < neighbours->count; i++)
        towards[i] = covariance(kernel, neighbours->positions[i], point);
    for (size_t i = 0; i < neighbours->count; i++) {
        weights[i] = 0;
        for (size_t j = 0; j < neighbours->count; j++)
            weights[i] += inverse->at[i][j] * towards[j];
        known += weights[i] * towards[i];
    }
    return fmax(FLOOR, 1 - known / (1 + kernel.nugget + FLOOR));
}
