#include "acoustics/preparation.h"

#include "acoustics/band-envelope.h"
#include "acoustics/excerpt.h"
#include "core/median.h"

#define ARRIVAL_SHARE 0.1  /* of the peak: 20 dB under it */
#define LONGEST_GAP_S 0.08 /* between a direct sound and a louder reflection */
#define SAME_OFFSET 0.25
#define EMPTY_DENSITY 1e-6 /* of the strongest third of an octave */
#define OWN_SHARE 0.2      /* of what an octave's filter passes */
#define SPECTRUM_S 1.0     /* around the peak */

double ur_find_offset(const float *samples, size_t length)
{
    enum { PARTS = 20 };
    const size_t part = length / PARTS;
    double means[PARTS] = {0};
    for (size_t i = 0; i < PARTS; i++)
        for (size_t n = i * part; n < (i + 1) * part; n++)
            means[i] += samples[n] / (double)part;
    const double offset = ur_median(means, PARTS);
    size_t agreeing = 0;
    for (size_t i = 0; i < PARTS; i++)
        agreeing += fabs(means[i] - offset) < SAME_OFFSET * fabs(offset);
    return 2 * agreeing > PARTS ? offset : 0;
}

size_t ur_find_arrival(const float *samples, size_t length, int rate)
{
    const size_t peak = ur_peak_index(samples, length), quiet = peak / 2;
    const double top = fabsf(samples[peak]);
    const double noise = quiet ? sqrt(ur_energy(samples, quiet) / (double)quiet) : 0;
    const size_t last = MAX(length / 10, 1);
    const double floor = MIN(noise, sqrt(ur_energy(samples + length - last, last) / (double)last));
    const double threshold = CLAMP(6 * floor, ARRIVAL_SHARE * top, top);
    size_t arrival = peak;
    for (size_t n = peak; n-- > 0 && (double)(arrival - n) < LONGEST_GAP_S * rate;)
        arrival = fabsf(samples[n]) < threshold ? arrival : n;
    return arrival;
}

/* The power in each bin. The end is faded, since a cut would fill every band. */
static double *power_spectrum(const float *samples, size_t length, int rate, size_t *bins)
{
    const size_t peak = ur_peak_index(samples, length), reach = (size_t)(SPECTRUM_S * rate);
    const size_t from = peak - MIN(peak, reach), count = MIN(length, peak + reach) - from;
    g_autofree float *faded = g_memdup2(samples + from, count * sizeof *samples);
    ur_fade_ends(faded, count, (peak - from) / 2, (from + count - peak) / 2);
    g_autoptr(UrSpectra) spectrum = ur_spectrum_new(faded, count, reach, rate);
    *bins = spectrum->bins;
    double *power = g_new(double, spectrum->bins);
    for (size_t k = 0; k < spectrum->bins; k++)
        power[k] = ur_energy((const float *)&spectrum->values[k], 2);
    return power;
}

static double sum_between(const double *power, double from, double to)
{
    double sum = 0;
    for (size_t k = (size_t)from; k < (size_t)to; k++)
        sum += power[k];
    return sum;
}

/* What the octave's filter passes, within its band and two octaves to each side. */
static double own_share(const double *power, size_t bins, double bin_hz, int octave, int rate)
{
    enum { STEPS = 24, REACH = 5 * STEPS / 2 };
    const UrButterworth filter = ur_octave_filter(octave, rate);
    const double centre = ur_band_centre_hz(octave) / bin_hz;
    double own = 0, all = 0;
    for (int step = -REACH; step < REACH; step++) {
        const double from = centre * exp2((double)step / STEPS), to = from * exp2(1.0 / STEPS);
        const double gain = cabs(ur_butterworth_response(&filter, (from + to) / 2 * bin_hz, rate));
        const double passed = gain * gain * sum_between(power, from, MIN(to, (double)bins));
        all += passed;
        own += step >= -STEPS / 2 && step < STEPS / 2 ? passed : 0;
    }
    return own / all;
}

void ur_find_filled_octaves(const float *samples, size_t length, int rate, size_t count,
                            bool is_filled[UR_BAND_COUNT])
{
    size_t bins;
    g_autofree double *power = power_spectrum(samples, length, rate, &bins);
    const double bin_hz = rate / (2.0 * (double)(bins - 1));
    double middles[UR_BAND_COUNT], strongest = 0;
    for (size_t octave = 0; octave < count; octave++) {
        const double from = ur_band_centre_hz((int)octave) / bin_hz * exp2(-1.0 / 6);
        middles[octave] = sum_between(power, from, from * cbrt(2)) / from;
        strongest = MAX(strongest, middles[octave]);
    }
    for (size_t octave = 0; octave < count; octave++)
        is_filled[octave] = middles[octave] > EMPTY_DENSITY * strongest &&
                            own_share(power, bins, bin_hz, (int)octave, rate) > OWN_SHARE;
}
