#include "scoring/energy-profile.h"

#include <math.h>

enum { MOST_BLOCKS = 2048 };

#define DECAY_FLOOR 1e-30F

UrEnergyProfile ur_energy_profile(const float *samples, size_t length)
{
    const size_t block = MAX((length + MOST_BLOCKS - 1) / MOST_BLOCKS, 1);
    const size_t count = (length + block - 1) / block;
    UrEnergyProfile profile = {samples, length, block, count, g_new(double, count + 1)};
    profile.remaining[count] = 0;
    for (size_t b = count; b-- > 0;)
        profile.remaining[b] = profile.remaining[b + 1] +
                               ur_energy(samples + b * block, MIN(block, length - b * block));
    return profile;
}

void ur_energy_profile_clear(UrEnergyProfile *profile)
{
    g_clear_pointer(&profile->remaining, g_free);
}

double ur_energy_between(const UrEnergyProfile *profile, ptrdiff_t begin, ptrdiff_t end)
{
    const size_t first = (size_t)CLAMP(begin, 0, (ptrdiff_t)profile->length);
    const size_t last = (size_t)CLAMP(end, (ptrdiff_t)first, (ptrdiff_t)profile->length);
    const size_t inner_first = (first + profile->block - 1) / profile->block;
    const size_t inner_last = last / profile->block;
    if (inner_first >= inner_last)
        return ur_energy(profile->samples + first, last - first);
    const size_t tail = inner_last * profile->block;
    return ur_energy(profile->samples + first, inner_first * profile->block - first) +
           (profile->remaining[inner_first] - profile->remaining[inner_last]) +
           ur_energy(profile->samples + tail, last - tail);
}

double ur_energy_around(const UrEnergyProfile *profile, ptrdiff_t centre, ptrdiff_t near,
                        ptrdiff_t far)
{
    return ur_energy_between(profile, centre - far + 1, centre - near) +
           ur_energy_between(profile, centre + near + 1, centre + far);
}

size_t ur_energy_falls_to(const UrEnergyProfile *profile, double energy)
{
    size_t b = 0;
    while (b < profile->block_count && profile->remaining[b] > energy)
        b++;
    size_t n = MIN(b * profile->block, profile->length);
    for (double remaining = profile->remaining[b]; n > 0; n--) {
        remaining += (double)profile->samples[n - 1] * profile->samples[n - 1];
        if (remaining > energy)
            break;
    }
    return n;
}

UrCurve ur_energy_decay(const UrEnergyProfile *profile, double reference, size_t origin, int rate)
{
    UrCurve curve = {-(double)origin / rate, (double)profile->block / rate, profile->block_count,
                     g_new(float, profile->block_count)};
    const double scale = reference > 0 ? 1 / reference : NAN;
    for (size_t b = 0; b < curve.count; b++)
        curve.values[b] = 10 * log10f((float)(profile->remaining[b] * scale) + DECAY_FLOOR);
    return curve;
}
