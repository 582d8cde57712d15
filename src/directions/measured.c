#include "directions/measured.h"

#include <string.h>

#include "core/fft.h"
#include "directions/late.h"
#include "directions/spectrum.h"

/* A response is kept from so long before its onset to so long after. */
#define BEFORE_S 0.0005
#define LONGEST_S 0.02
/* Of its energy: the share that has come at its onset, and the share that may be cut off. */
#define ONSET_SHARE 0.1
#define NEGLIGIBLE_SHARE 1e-7
/* No transducer is so large that its sound comes further from the centre's time. */
#define LATEST_S 0.01

static double time_of_share(const float *samples, size_t length, double share)
{
    double missing = share * ur_energy(samples, length);
    for (size_t n = 0; n < length; n++) {
        const double energy = (double)samples[n] * samples[n];
        if (energy > missing)
            return (double)n + missing / energy;
        missing -= energy;
    }
    return 0;
}

/* Moves sample `onset` of the source's channel to the pattern's `lead`. */
static void align(UrMeasuredPattern *pattern, const UrSignals *given, size_t channel, double onset)
{
    const size_t length = pattern->responses->length;
    const size_t size = ur_fft_good_size(length + 2 * UR_TAPER_RINGING);
    const ptrdiff_t first = (ptrdiff_t)onset - (ptrdiff_t)pattern->lead;
    const float *samples = ur_signals_channel(given, channel);
    ur_autobuffer float *cut = ur_buffer_new0(size, sizeof *cut);
    ur_autobuffer float complex *spectrum = ur_buffer_new(ur_fft_bins(size), sizeof *spectrum);
    for (ptrdiff_t n = MAX(0, -first); n < MIN((ptrdiff_t)length, (ptrdiff_t)given->length - first);
         n++)
        cut[n] = samples[first + n];
    ur_fft_forward(size, cut, spectrum);
    ur_spectrum_taper(spectrum, size);
    ur_spectrum_delay(spectrum, size, floor(onset) - onset);
    ur_fft_inverse_scaled(size, spectrum, 1 / (float)size, cut);
    memcpy(ur_signals_channel(pattern->responses, channel), cut, length * sizeof *cut);
}

/* Over the sphere and the channels, however unevenly it was measured. */
static double mean_delay(const UrMeasuredPattern *pattern)
{
    const size_t channels = pattern->responses->inputs;
    double sum = 0;
    for (size_t i = 0; i < UR_EVEN_DIRECTIONS; i++) {
        const size_t nearest = ur_measured_blend(pattern, ur_even_direction(i)).directions[0];
        for (size_t channel = 0; channel < channels; channel++)
            sum += pattern->delays[nearest * channels + channel];
    }
    return sum / (double)(UR_EVEN_DIRECTIONS * channels);
}

static void take_responses(UrMeasuredPattern *pattern, const UrMeasuredSource *source)
{
    const UrSignals *given = source->responses;
    g_autofree double *onsets = g_new(double, given->channels);
    double longest = 0;
    for (size_t i = 0; i < given->channels; i++) {
        const float *samples = ur_signals_channel(given, i);
        onsets[i] = time_of_share(samples, given->length, ONSET_SHARE);
        longest =
            fmax(longest, time_of_share(samples, given->length, 1 - NEGLIGIBLE_SHARE) - onsets[i]);
    }
    pattern->lead = UR_TAPER_RINGING + (size_t)(BEFORE_S * given->rate);
    const size_t length =
        pattern->lead + (size_t)fmin(longest, LONGEST_S * given->rate) + UR_TAPER_RINGING;
    pattern->responses =
        ur_signals_new_matrix_unset(given->outputs, given->inputs, length, given->rate);
    pattern->delays = g_new(double, given->channels);
    for (size_t i = 0; i < given->channels; i++) {
        align(pattern, given, i, onsets[i]);
        pattern->delays[i] = onsets[i] + (source->delays ? source->delays[i] : 0);
    }
    const double centre = isnan(source->centre) ? mean_delay(pattern) : source->centre;
    double farthest = 0;
    for (size_t i = 0; i < given->channels; i++) {
        pattern->delays[i] =
            CLAMP(pattern->delays[i] - centre, -LATEST_S * given->rate, LATEST_S * given->rate);
        farthest = fmax(farthest, fabs(pattern->delays[i]));
    }
    pattern->before = ((double)pattern->lead + farthest) / given->rate;
    pattern->after = ((double)(length - pattern->lead) + farthest) / given->rate;
}

/* Of the loudest channel. */
static double power_ahead(const UrMeasuredPattern *pattern)
{
    const int rate = pattern->responses->rate;
    const size_t size = ur_fft_good_size((size_t)rate / 20);
    const size_t low = 200 * size / (size_t)rate, high = MIN(5 * low, 2 * size / 5);
    const UrBlend ahead = ur_measured_blend(pattern, (UrVector){.x = 1});
    ur_autobuffer float complex *spectrum = ur_buffer_new(ur_fft_bins(size), sizeof *spectrum);
    double most = 0;
    for (size_t channel = 0; channel < pattern->responses->inputs; channel++) {
        ur_spectrum_fill(spectrum, size, 1);
        ur_measured_multiply(pattern, (int)channel, &ahead, rate, size, spectrum);
        most = fmax(most, ur_energy((const float *)(spectrum + low), 2 * (high - low)));
    }
    return most / (double)(high - low);
}

static void scale_to_aim(UrMeasuredPattern *pattern)
{
    const double power = power_ahead(pattern);
    for (size_t i = 0; power > 0 && i < pattern->responses->channels; i++)
        for (size_t n = 0; n < pattern->responses->length; n++)
            ur_signals_channel(pattern->responses, i)[n] *= (float)(1 / sqrt(power));
}

static void clear(void *data)
{
    UrMeasuredPattern *pattern = data;
    g_free(pattern->directions);
    ur_signals_unref(pattern->responses);
    g_free(pattern->delays);
    ur_signals_unref(pattern->late);
    g_free(pattern->levels);
    g_free(pattern->diffuse);
}

UrMeasuredPattern *ur_measured_pattern_new(const UrMeasuredSource *source)
{
    UrMeasuredPattern *pattern = ur_shared_new(sizeof *pattern, clear);
    pattern->directions =
        g_memdup2(source->directions, source->responses->outputs * sizeof *source->directions);
    pattern->form = source->form;
    take_responses(pattern, source);
    if (!source->is_scaled)
        scale_to_aim(pattern);
    ur_fit_late(pattern);
    return pattern;
}

double ur_widest_gap(const UrVector *directions, size_t count)
{
    double worst = 1;
    for (size_t i = 0; i < UR_EVEN_DIRECTIONS; i++) {
        const UrVector probe = ur_even_direction(i);
        double best = -1;
        for (size_t n = 0; n < count; n++)
            best = fmax(best, ur_vector_dot(probe, directions[n]));
        worst = fmin(worst, best);
    }
    return acos(worst) * 180 / G_PI;
}

/* The nearest UR_BLENDED + 1, nearest first. */
static void find_nearest(const UrMeasuredPattern *pattern, UrVector direction, size_t *nearest,
                         double *cosines)
{
    for (size_t n = 0; n <= UR_BLENDED; n++) {
        nearest[n] = 0;
        cosines[n] = -1;
    }
    for (size_t i = 0; i < pattern->responses->outputs; i++) {
        const double cosine = ur_vector_dot(direction, pattern->directions[i]);
        if (cosine <= cosines[UR_BLENDED])
            continue;
        size_t place = UR_BLENDED;
        for (; place > 0 && cosine > cosines[place - 1]; place--) {
            cosines[place] = cosines[place - 1];
            nearest[place] = nearest[place - 1];
        }
        cosines[place] = cosine;
        nearest[place] = i;
    }
}

/* Tilts the weights until their centre is `direction`, as in moving least squares, so that a steady
 * slope is followed. Far from all measured directions it holds back. */
static void centre_blend(const UrMeasuredPattern *pattern, UrVector direction, UrBlend *blend)
{
    const UrAimFrame frame = ur_aim_frame(ur_aim_towards((UrVector){0}, direction));
    double complex places[UR_BLENDED], centre = 0, skew = 0;
    for (size_t n = 0; n < UR_BLENDED; n++) {
        const UrVector seen = ur_frame_local(&frame, pattern->directions[blend->directions[n]]);
        places[n] = seen.y + I * seen.z;
        centre += blend->weights[n] * places[n];
    }
    double spread = creal(centre * conj(centre)) / 2 + 1e-18;
    for (size_t n = 0; n < UR_BLENDED; n++) {
        places[n] -= centre;
        spread += blend->weights[n] * creal(places[n] * conj(places[n]));
        skew += blend->weights[n] * places[n] * places[n];
    }
    const double determinant = spread * spread - creal(skew * conj(skew));
    if (determinant <= 1e-9 * spread * spread)
        return;
    const double complex tilt = 2 * (skew * conj(centre) - spread * centre) / determinant;
    for (size_t n = 0; n < UR_BLENDED; n++)
        blend->weights[n] *= 1 + creal(conj(tilt) * places[n]);
}

/* Shepard's weights, which fall to zero at the next nearest so that they never jump. */
UrBlend ur_measured_blend(const UrMeasuredPattern *pattern, UrVector direction)
{
    size_t nearest[UR_BLENDED + 1];
    double cosines[UR_BLENDED + 1], nearness[UR_BLENDED + 1], sum = 0;
    find_nearest(pattern, direction, nearest, cosines);
    for (size_t n = 0; n <= UR_BLENDED; n++)
        nearness[n] = 1 / sqrt(fmax(1 - cosines[n], 1e-15));
    UrBlend blend;
    for (size_t n = 0; n < UR_BLENDED; n++) {
        blend.directions[n] = nearest[n];
        sum += blend.weights[n] = pow(nearness[n] - (1 - 1e-6) * nearness[UR_BLENDED], 2);
    }
    for (size_t n = 0; n < UR_BLENDED; n++)
        blend.weights[n] /= sum;
    centre_blend(pattern, direction, &blend);
    return blend;
}

/* Taps at the pattern's rate that outlast the transform wrap round, which keeps each bin exact. */
static void multiply_by_taps(const UrSignals *taps, const size_t *channels, const double *weights,
                             size_t count, int rate, size_t size, float complex *spectrum)
{
    g_assert(taps->rate % rate == 0);
    const size_t whole = size * (size_t)(taps->rate / rate);
    ur_autobuffer float *mixed = ur_buffer_new0(whole, sizeof *mixed);
    ur_autobuffer float complex *bins = ur_buffer_new(ur_fft_bins(whole), sizeof *bins);
    for (size_t i = 0; i < count; i++) {
        const float *samples = ur_signals_channel(taps, channels[i]), weight = (float)weights[i];
        for (size_t start = 0; start < taps->length; start += whole)
            for (size_t n = 0; n < MIN(whole, taps->length - start); n++)
                mixed[n] += weight * samples[start + n];
    }
    ur_fft_forward(whole, mixed, bins);
    for (size_t k = 0; k < ur_fft_bins(size); k++)
        spectrum[k] *= bins[k];
}

double ur_measured_multiply(const UrMeasuredPattern *pattern, int channel, const UrBlend *blend,
                            int rate, size_t size, float complex *spectrum)
{
    size_t channels[UR_BLENDED];
    double delay = -(double)pattern->lead;
    for (size_t n = 0; n < UR_BLENDED; n++) {
        channels[n] = ur_signals_index(pattern->responses, blend->directions[n], (size_t)channel);
        delay += blend->weights[n] * pattern->delays[channels[n]];
    }
    multiply_by_taps(pattern->responses, channels, blend->weights, UR_BLENDED, rate, size,
                     spectrum);
    return delay / pattern->responses->rate;
}

double ur_measured_multiply_late(const UrMeasuredPattern *pattern, int channel, size_t filter,
                                 int rate, size_t size, float complex *spectrum)
{
    const size_t index = ur_signals_index(pattern->late, (size_t)channel, filter);
    multiply_by_taps(pattern->late, &index, &(double){1}, 1, rate, size, spectrum);
    return -(double)pattern->late_lead / pattern->late->rate;
}
