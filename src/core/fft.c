#include "core/fft.h"

#include <fftw3.h>
#include <pthread.h>
#include <stdint.h>
#include <string.h>

#include "core/buffer.h"
#include "core/real-split.h"

typedef enum {
    SPLIT_FACTORS,
    COMPLEX_FORWARD,
    COMPLEX_INVERSE,
    DOUBLE_COMPLEX_FORWARD,
    DOUBLE_COMPLEX_INVERSE,
    KIND_COUNT,
} Kind;

/* FFTW's planner is not thread-safe; running a finished plan is. */
static pthread_mutex_t planner_lock = PTHREAD_MUTEX_INITIALIZER;
static GHashTable *plans;

/* FFTW_ESTIMATE touches neither array, takes no time to speak of, and always gives the same plan,
 * so results are the same from run to run. */
static void *make_plan(Kind kind, int size, void *input, void *output)
{
    switch (kind) {
    case SPLIT_FACTORS:
        return ur_split_factors_new((size_t)size);
    case COMPLEX_FORWARD:
        return fftwf_plan_dft_1d(size, input, output, FFTW_FORWARD, FFTW_ESTIMATE);
    case COMPLEX_INVERSE:
        return fftwf_plan_dft_1d(size, input, output, FFTW_BACKWARD, FFTW_ESTIMATE);
    case DOUBLE_COMPLEX_FORWARD:
        return fftw_plan_dft_1d(size, input, output, FFTW_FORWARD, FFTW_ESTIMATE);
    default:
        return fftw_plan_dft_1d(size, input, output, FFTW_BACKWARD, FFTW_ESTIMATE);
    }
}

static void *find_plan(Kind kind, size_t size, const void *input, void *output)
{
    g_assert(size > 0 && size <= G_MAXINT && input != output);
    g_assert((uintptr_t)input % 16 == 0 && (uintptr_t)output % 16 == 0);
    void *key = GSIZE_TO_POINTER(size * KIND_COUNT + kind);
    pthread_mutex_lock(&planner_lock);
    if (!plans)
        plans = g_hash_table_new(NULL, NULL);
    void *plan = g_hash_table_lookup(plans, key);
    if (!plan) {
        plan = make_plan(kind, (int)size, (void *)input, output);
        g_hash_table_insert(plans, key, plan);
    }
    pthread_mutex_unlock(&planner_lock);
    return plan;
}

size_t ur_fft_good_size(size_t minimum)
{
    /* Few sizes in each octave keep the plan cache small while a slider moves. */
    static const size_t odd_parts[] = {1, 3, 5, 9, 15};
    size_t best = SIZE_MAX;
    for (size_t i = 0; i < G_N_ELEMENTS(odd_parts); i++) {
        size_t size = 2 * odd_parts[i];
        while (size < minimum)
            size *= 2;
        best = MIN(best, size);
    }
    return best;
}

void ur_fft_forward(size_t size, const float *signal, float complex *spectrum)
{
    g_assert(size % 2 == 0);
    ur_fft_complex(size / 2, -1, (const float complex *)signal, spectrum);
    ur_split_forward(size, find_plan(SPLIT_FACTORS, size, signal, spectrum), spectrum);
}

void ur_fft_inverse_scaled(size_t size, float complex *spectrum, float scale, float *signal)
{
    g_assert(size % 2 == 0);
    ur_split_inverse(size, find_plan(SPLIT_FACTORS, size, spectrum, signal), scale, spectrum);
    ur_fft_complex(size / 2, +1, spectrum, (float complex *)signal);
}

void ur_fft_inverse(size_t size, float complex *spectrum, float *signal)
{
    ur_fft_inverse_scaled(size, spectrum, 1, signal);
}

void ur_fft_forward_padded(size_t size, const float *samples, size_t length,
                           float complex *spectrum)
{
    g_assert(length <= size);
    ur_autobuffer float *padded = ur_buffer_new(size, sizeof *padded);
    memcpy(padded, samples, length * sizeof *padded);
    memset(padded + length, 0, (size - length) * sizeof *padded);
    ur_fft_forward(size, padded, spectrum);
}

void ur_fft_complex(size_t size, int sign, const float complex *input, float complex *output)
{
    fftwf_execute_dft(find_plan(sign < 0 ? COMPLEX_FORWARD : COMPLEX_INVERSE, size, input, output),
                      (float complex *)input, output);
}

void ur_fft_complex_double(size_t size, int sign, const double complex *input,
                           double complex *output)
{
    const Kind kind = sign < 0 ? DOUBLE_COMPLEX_FORWARD : DOUBLE_COMPLEX_INVERSE;
    fftw_execute_dft(find_plan(kind, size, input, output), (double complex *)input, output);
}

void ur_convolve(const float *a, size_t a_length, const float *b, size_t b_length, float *result)
{
    g_assert(a_length > 0 && b_length > 0);
    const size_t length = a_length + b_length - 1;
    const size_t size = ur_fft_good_size(length);
    const size_t bins = ur_fft_bins(size);
    ur_autobuffer float complex *product = ur_buffer_new(bins, sizeof *product);
    ur_autobuffer float complex *factor = ur_buffer_new(bins, sizeof *factor);
    ur_autobuffer float *whole = ur_buffer_new(size, sizeof *whole);
    ur_fft_forward_padded(size, a, a_length, product);
    ur_fft_forward_padded(size, b, b_length, factor);
    const float scale = 1.0F / (float)size;
    for (size_t k = 0; k < bins; k++)
        product[k] *= factor[k] * scale;
    ur_fft_inverse(size, product, whole);
    memcpy(result, whole, length * sizeof *result);
}
