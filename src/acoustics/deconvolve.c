#include "acoustics/deconvolve.h"

#include <string.h>

#include "acoustics/sequence.h"
#include "core/buffer.h"
#include "core/decibel.h"
#include "core/fft.h"
#include "core/limits.h"

#define SILENCE 1e-3F       /* of an excitation's peak; above the dither of a 16-bit file */
#define REGULARISATION 1e-3 /* the relative power at which the inverse is halved */
#define SMOOTHING 0.03      /* of the frequency, to each side */
#define LEAST_TAIL_S 0.1    /* after the peak; with less, the recording was stopped too soon */
#define FALLBACK_TAIL_S 1.0 /* the tail that is kept of such a recording */
#define LEAD_S 0.01         /* ahead of a peak that had to be moved */

typedef struct {
    const UrSignals *recording;
    size_t loudest; /* of the recording's channels */
    const float *excitation;
    size_t begin, end; /* the part of the excitation that sounds */
    double seconds;
    const UrProgress *progress;
    const char *stage;
} Job;

bool ur_find_loudest(const UrSignals *signals, size_t *loudest)
{
    double most = 0;
    for (size_t c = 0; c < signals->channels; c++) {
        const double energy = ur_energy(ur_signals_channel(signals, c), signals->length);
        if (!isfinite(energy))
            return false;
        if (energy > most) {
            most = energy;
            *loudest = c;
        }
    }
    return most > 0;
}

static void find_sounding_part(Job *job, size_t length)
{
    const float *x = job->excitation;
    const float threshold = SILENCE * fabsf(x[ur_peak_index(x, length)]);
    for (job->begin = 0; fabsf(x[job->begin]) < threshold;)
        job->begin++;
    for (job->end = length; fabsf(x[job->end - 1]) < threshold;)
        job->end--;
}

bool ur_is_sequence(const UrSignals *signals)
{
    size_t channel = 0;
    if (!ur_find_loudest(signals, &channel))
        return false;
    Job job = {.excitation = ur_signals_channel(signals, channel)};
    find_sounding_part(&job, signals->length);
    /* All its samples have one size. An impulse and a little noise would be white too. */
    const double first = job.excitation[job.begin], length = (double)(job.end - job.begin);
    UrSequence sequence;
    return ur_energy(job.excitation, signals->length) > first * first * length / 2 &&
           ur_energy(job.excitation, signals->length) < first * first * length * 2 &&
           ur_sequence_recognise(job.excitation, job.begin, job.end, &sequence);
}

static UrSignals *new_responses(const Job *job, size_t supported)
{
    const UrSignals *recording = job->recording;
    const double length =
        isnan(job->seconds) ? (double)supported : MAX(round(job->seconds * recording->rate), 1);
    if (length * (double)recording->channels > UR_MAX_TOTAL_SAMPLES)
        return NULL;
    return ur_signals_new(recording->channels, (size_t)length, recording->rate);
}

static bool next_channel(const Job *job, size_t channel)
{
    return ur_progress_step(job->progress, (double)channel / (double)job->recording->channels,
                            job->stage, NULL);
}

static UrDeconvolveStatus by_sequence(const Job *job, const UrSequence *sequence,
                                      UrDeconvolved *result)
{
    const UrSignals *recording = job->recording;
    const size_t start = ur_sequence_find_start(
        sequence, ur_signals_channel(recording, job->loudest), recording->length);
    const size_t length = start + sequence->period;
    result->kind = sequence->alternates ? UR_EXCITATION_IRS : UR_EXCITATION_MLS;
    result->is_cut_short = recording->length < sequence->begin + length + sequence->period / 2;
    result->responses = new_responses(job, length);
    g_autofree float *response = g_new0(float, length);
    for (size_t c = 0; result->responses && c < recording->channels; c++) {
        if (!next_channel(job, c))
            return UR_DECONVOLVE_CANCELLED;
        ur_sequence_deconvolve(sequence, ur_signals_channel(recording, c), recording->length, start,
                               response);
        memcpy(ur_signals_channel(result->responses, c), response,
               MIN(length, result->responses->length) * sizeof *response);
    }
    return result->responses ? UR_DECONVOLVE_DONE : UR_DECONVOLVE_TOO_LONG;
}

static double power_of(float complex value)
{
    return (double)crealf(value) * crealf(value) + (double)cimagf(value) * cimagf(value);
}

static double *smoothed_power(const float complex *spectrum, size_t bins)
{
    g_autofree double *above = g_new0(double, bins + 1);
    for (size_t k = bins; k-- > 0;)
        above[k] = above[k + 1] + power_of(spectrum[k]);
    double *smooth = g_new(double, bins);
    for (size_t k = 0; k < bins; k++) {
        const size_t reach = MAX((size_t)(SMOOTHING * (double)k), 8);
        const size_t from = k - MIN(k, reach), to = MIN(k + reach + 1, bins);
        smooth[k] = (above[from] - above[to]) / (double)(to - from);
    }
    return smooth;
}

/* Kirkeby's regularised inverse, conj(X) / (|X|² + ε(f)), in place. ε is negligible where the
 * excitation is about as strong as white or pink noise of its level, and large outside its band. */
static void invert_spectrum(float complex *spectrum, size_t size)
{
    const size_t bins = ur_fft_bins(size);
    g_autofree double *smooth = smoothed_power(spectrum, bins);
    double white = 0, pink = 0;
    for (size_t k = 0; k < bins; k++) {
        white = MAX(white, smooth[k]);
        pink = MAX(pink, smooth[k] * (double)(k + 1));
    }
    for (size_t k = 0; k < bins; k++) {
        const double knee = REGULARISATION * MIN(white, pink / (double)(k + 1));
        const double epsilon = knee * knee / MAX(smooth[k], 1e-12 * knee);
        spectrum[k] = conjf(spectrum[k]) * (float)(1 / (power_of(spectrum[k]) + epsilon) / size);
    }
}

/* Linear deconvolution (Farina 2000): `size` is long enough that a sweep's harmonic distortion,
 * which comes out at negative times, lands at the end and not on the response. */
static void divide(const float *recording, size_t length, const float complex *inverse, size_t size,
                   float *whole)
{
    const size_t bins = ur_fft_bins(size);
    ur_autobuffer float complex *spectrum = ur_buffer_new(bins, sizeof *spectrum);
    ur_fft_forward_padded(size, recording, length, spectrum);
    for (size_t k = 0; k < bins; k++)
        spectrum[k] *= inverse[k];
    ur_fft_inverse(size, spectrum, whole);
}

UrSignals *ur_divide(const float *recording, size_t length, const float *excitation,
                     size_t excitation_length, int rate)
{
    const size_t size = ur_fft_good_size(length + excitation_length);
    ur_autobuffer float complex *inverse = ur_buffer_new(ur_fft_bins(size), sizeof *inverse);
    ur_autobuffer float *whole = ur_buffer_new(size, sizeof *whole);
    ur_fft_forward_padded(size, excitation, excitation_length, inverse);
    invert_spectrum(inverse, size);
    divide(recording, length, inverse, size, whole);
    UrSignals *quotient = ur_signals_new_unset(1, excitation_length + length, rate);
    memcpy(quotient->samples, whole + size - excitation_length, excitation_length * sizeof *whole);
    memcpy(quotient->samples + excitation_length, whole, length * sizeof *whole);
    return quotient;
}

static UrDeconvolveStatus by_division(const Job *job, size_t excitation_length,
                                      UrDeconvolved *result)
{
    const UrSignals *recording = job->recording;
    const int rate = recording->rate;
    const size_t size = ur_fft_good_size(recording->length + excitation_length);
    ur_autobuffer float complex *inverse = ur_buffer_new(ur_fft_bins(size), sizeof *inverse);
    ur_autobuffer float *whole = ur_buffer_new(size, sizeof *whole);
    ur_fft_forward_padded(size, job->excitation, excitation_length, inverse);
    invert_spectrum(inverse, size);

    divide(ur_signals_channel(recording, job->loudest), recording->length, inverse, size, whole);
    const size_t peak = ur_peak_index(whole, size);
    const size_t shift = peak < recording->length ? 0 : size - peak + (size_t)(LEAD_S * rate);
    const size_t lag = (peak + shift) % size, available = recording->length + shift;
    result->added_delay = (double)shift / rate;
    result->is_cut_short = available < job->end + lag + (size_t)(LEAST_TAIL_S * rate);
    const size_t fallback = MIN(lag + (size_t)(FALLBACK_TAIL_S * rate), available);
    result->responses = new_responses(job, result->is_cut_short ? fallback : available - job->end);

    for (size_t c = 0; result->responses && c < recording->channels; c++) {
        if (!next_channel(job, c))
            return UR_DECONVOLVE_CANCELLED;
        if (recording->channels > 1)
            divide(ur_signals_channel(recording, c), recording->length, inverse, size, whole);
        float *response = ur_signals_channel(result->responses, c);
        for (size_t n = 0; n < MIN(result->responses->length, available); n++)
            response[n] = whole[(n + size - shift % size) % size];
    }
    return result->responses ? UR_DECONVOLVE_DONE : UR_DECONVOLVE_TOO_LONG;
}

static void describe_peak(UrDeconvolved *result, size_t channel)
{
    const float *response = ur_signals_channel(result->responses, channel);
    size_t length = result->responses->length;
    while (length > 1 && response[length - 1] == 0)
        length--;
    const size_t peak = ur_peak_index(response, length), last = MAX(length / 10, 1);
    const double noise = sqrt(ur_energy(response + length - last, last) / (double)last);
    result->peak = (double)peak / result->responses->rate;
    result->peak_to_noise_db = ur_db_from_amplitude(response[peak] / noise);
}

UrDeconvolveStatus ur_deconvolve(const UrSignals *recording, const UrSignals *excitation,
                                 double seconds, const UrProgress *progress, const char *stage,
                                 UrDeconvolved *result)
{
    g_assert(recording->rate == excitation->rate);
    *result = (UrDeconvolved){.kind = UR_EXCITATION_SWEEP};
    Job job = {.recording = recording, .seconds = seconds, .progress = progress, .stage = stage};
    size_t channel = 0;
    if (!ur_find_loudest(recording, &job.loudest))
        return UR_DECONVOLVE_BAD_RECORDING;
    if (!ur_find_loudest(excitation, &channel))
        return UR_DECONVOLVE_BAD_EXCITATION;
    job.excitation = ur_signals_channel(excitation, channel);
    find_sounding_part(&job, excitation->length);

    UrSequence sequence;
    const UrDeconvolveStatus status =
        ur_sequence_recognise(job.excitation, job.begin, job.end, &sequence)
            ? by_sequence(&job, &sequence, result)
            : by_division(&job, excitation->length, result);
    if (status == UR_DECONVOLVE_DONE)
        describe_peak(result, job.loudest);
    else
        ur_deconvolved_clear(result);
    return status;
}

void ur_deconvolved_clear(UrDeconvolved *result)
{
    g_clear_pointer(&result->responses, ur_signals_unref);
}
