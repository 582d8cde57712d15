#include "acoustics/sequence.h"

#include <math.h>

#include "acoustics/excitation.h"
#include "core/fft.h"

/* Negating every other sample turns an inverse-repeated sequence (Dunn and Hawksford 1993) into an
 * MLS. Done to its recording, it gives an MLS measurement of a response negated in the same way. */
static float sign_at(const UrSequence *sequence, size_t n)
{
    return sequence->alternates && n % 2 ? -1 : 1;
}

static float plain_sample(const UrSequence *sequence, size_t n)
{
    return sequence->samples[n] * sign_at(sequence, n);
}

/* MLS deconvolution (Rife and Vanderkooy 1989): the circular cross-correlation of one period with
 * the sequence, scaled so that the sequence itself gives 1. */
static float *correlate(const UrSequence *sequence, const float *folded)
{
    const size_t period = sequence->period;
    g_autofree float *reversed = g_new(float, period);
    for (size_t n = sequence->begin; n < sequence->begin + period; n++)
        reversed[(period - n % period) % period] = plain_sample(sequence, n);
    float *result = g_new0(float, 2 * period);
    ur_convolve(folded, period, reversed, period, result);
    const double scale = (double)period / (double)(period + 1) / ur_energy(reversed, period);
    for (size_t n = 0; n < period; n++)
        result[n] = (float)((result[n] + result[n + period]) * scale);
    return result;
}

static bool repeats_itself(const UrSequence *sequence)
{
    const float tolerance = 0.01F * fabsf(sequence->samples[sequence->begin]);
    for (size_t n = sequence->begin + sequence->period; n < sequence->end; n++)
        if (fabsf(plain_sample(sequence, n) - plain_sample(sequence, n - sequence->period)) >
            tolerance)
            return false;
    return true;
}

/* An MLS is recognised by its circular autocorrelation, which is a single pulse. */
static bool is_white(const UrSequence *sequence)
{
    const size_t period = sequence->period;
    g_autofree float *folded = g_new(float, period);
    for (size_t n = sequence->begin; n < sequence->begin + period; n++)
        folded[n % period] = plain_sample(sequence, n);
    g_autofree float *correlation = correlate(sequence, folded);
    return ur_energy(correlation + 1, period - 1) < 0.01;
}

bool ur_sequence_recognise(const float *samples, size_t begin, size_t end, UrSequence *sequence)
{
    for (int order = UR_MIN_SEQUENCE_ORDER; order <= UR_MAX_SEQUENCE_ORDER; order++) {
        const size_t period = ((size_t)1 << order) - 1;
        for (int alternates = 0; alternates < 2 && (end - begin) % period == 0; alternates++) {
            *sequence = (UrSequence){samples, begin, end, period, alternates};
            if (repeats_itself(sequence) && is_white(sequence))
                return true;
        }
    }
    return false;
}

/* Summing all periods of a recording, with its onset and its tail, gives the periodic steady state
 * exactly. If it stops with the sequence the tail is missing, so the first period is left out. */
static float *circular_response(const UrSequence *sequence, const float *recording, size_t length,
                                size_t start)
{
    const size_t period = sequence->period;
    size_t from = sequence->begin + start, to = MIN(length, sequence->end + start + period);
    size_t periods = (sequence->end - sequence->begin) / period;
    const size_t recorded = MIN(length - MIN(from, length), periods * period) / period;
    if (length < sequence->end + start + period / 2 && recorded >= 2) {
        from += period;
        periods = recorded - 1;
        periods -= sequence->alternates && periods > 1 ? periods % 2 : 0;
        to = from + periods * period;
    }
    g_autofree float *folded = g_new0(float, period);
    for (size_t n = from; n < to; n++)
        folded[n % period] += recording[n] * sign_at(sequence, n) / (float)periods;
    return correlate(sequence, folded);
}

size_t ur_sequence_find_start(const UrSequence *sequence, const float *recording, size_t length)
{
    const size_t period = sequence->period;
    g_autofree float *response = circular_response(sequence, recording, length, 0);
    /* The peak gives the lag modulo the period; the span with the most energy resolves the rest. */
    size_t best = 0;
    double most = 0;
    for (size_t lag = ur_peak_index(response, period); sequence->begin + lag < length;
         lag += period) {
        const size_t from = sequence->begin + lag, to = MIN(sequence->end + lag, length);
        const double energy = ur_energy(recording + from, to - from);
        if (energy > most) {
            most = energy;
            best = lag;
        }
    }
    return best - MIN(best, period / 8);
}

void ur_sequence_deconvolve(const UrSequence *sequence, const float *recording, size_t length,
                            size_t start, float *response)
{
    const size_t period = sequence->period, quiet = period / 8;
    g_autofree float *circular = circular_response(sequence, recording, length, start);
    /* An MLS has almost no energy at DC, so the offset is estimated from the response's end. */
    double offset = 0;
    for (size_t n = start + period - quiet; n < start + period; n++)
        offset += circular[n % period] / (double)quiet;
    for (size_t n = start; n < start + period; n++)
        response[n] = (float)(circular[n % period] - offset) * sign_at(sequence, n);
}
