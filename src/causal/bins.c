#include "causal/bins.h"

#include <glib.h>
#include <string.h>

#if defined(__x86_64__)
#include <immintrin.h>
#endif

#include "core/fft.h"
#include "room/kernels.h"

enum { LANES = 8, BLOCK = 128 };

double ur_bins_dot(const float complex *a, const float complex *b, size_t count)
{
    /* Separate partial sums let the compiler use vectors without reordering anything. */
    const float *x = (const float *)a, *y = (const float *)b;
    const size_t whole = 2 * count / LANES * LANES;
    double sum = 0;
    for (size_t start = 0; start < whole; start += LANES * BLOCK) {
        float partial[LANES] = {0};
        for (size_t n = start; n < MIN(whole, start + LANES * BLOCK); n += LANES)
            for (size_t lane = 0; lane < LANES; lane++)
                partial[lane] += x[n + lane] * y[n + lane];
        for (size_t lane = 0; lane < LANES; lane++)
            sum += partial[lane];
    }
    for (size_t n = whole; n < 2 * count; n++)
        sum += x[n] * y[n];
    return sum;
}

float ur_bins_peak(const float complex *values, size_t count)
{
    float peak = 0;
    for (size_t k = 0; k < count; k++)
        peak = MAX(peak, ur_norm(values[k]));
    return peak;
}

void ur_bins_add_delayed(const float complex *values, double delay, double gain, ptrdiff_t first,
                         size_t count, float complex *sum)
{
    const double angle = -2 * G_PI * delay;
    const double complex step = cexp(I * angle);
    float complex within[BLOCK];
    double complex across = 1;
    for (size_t k = 0; k < BLOCK; k++, across *= step)
        within[k] = (float complex)across;
    double complex phasor = gain * cexp(I * angle * (double)first);
    for (size_t start = 0; start < count; start += BLOCK, phasor *= across) {
        const float complex turn = (float complex)phasor;
        const size_t run = MIN(BLOCK, count - start);
        for (size_t k = 0; k < run; k++)
            sum[start + k] += values[start + k] * (turn * within[k]);
    }
}

#if defined(__x86_64__)

/* Designs spend much of their time here. Returns the bins done, a multiple of four. */
__attribute__((target("avx2,fma"))) static size_t
add_products_avx2(const float *a, const float *b, float gain, float sign, size_t count, float *sum)
{
    const __m256 real_gain = _mm256_set1_ps(gain);
    const __m256 imaginary_gain =
        _mm256_mul_ps(_mm256_set1_ps(gain * sign), _mm256_setr_ps(-1, 1, -1, 1, -1, 1, -1, 1));
    const size_t whole = count / 4 * 4;
    for (size_t n = 0; n < 2 * whole; n += 8) {
        const __m256 x = _mm256_loadu_ps(a + n), y = _mm256_loadu_ps(b + n);
        const __m256 straight = _mm256_mul_ps(_mm256_moveldup_ps(x), y);
        const __m256 crossed = _mm256_mul_ps(_mm256_movehdup_ps(x), _mm256_permute_ps(y, 0xb1));
        const __m256 partial = _mm256_fmadd_ps(straight, real_gain, _mm256_loadu_ps(sum + n));
        _mm256_storeu_ps(sum + n, _mm256_fmadd_ps(crossed, imaginary_gain, partial));
    }
    return whole;
}

#endif

/* With the imaginary part of `a` times `sign`. */
static void add_products(const float complex *a, const float complex *b, float gain, float sign,
                         size_t count, float complex *restrict sum)
{
    size_t k = 0;
#if defined(__x86_64__)
    if (ur_kernels() != &ur_portable_kernels)
        k = add_products_avx2((const float *)a, (const float *)b, gain, sign, count, (float *)sum);
#endif
    for (; k < count; k++)
        sum[k] += gain * (CMPLXF(crealf(a[k]), sign * cimagf(a[k])) * b[k]);
}

void ur_bins_add_product(const float complex *a, const float complex *b, float gain, size_t count,
                         float complex *restrict sum)
{
    add_products(a, b, gain, 1, count, sum);
}

void ur_bins_add_conjugate_product(const float complex *a, const float complex *b, float gain,
                                   size_t count, float complex *restrict sum)
{
    add_products(a, b, gain, -1, count, sum);
}

size_t ur_bins_quick_size(size_t minimum)
{
    size_t size = ur_fft_good_size(minimum);
    while (size % 3 == 0)
        size = ur_fft_good_size(size + 1);
    return size;
}

void ur_bins_transform(const float complex *samples, size_t length, size_t size,
                       float complex *work, float complex *spectrum)
{
    memcpy(work, samples, length * sizeof *work);
    memset(work + length, 0, (size - length) * sizeof *work);
    ur_fft_complex(size, -1, work, spectrum);
}
