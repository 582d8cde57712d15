#include "fit/products.h"

#include <glib.h>

enum { ROWS_AT_ONCE = 4 };

/* Two complex numbers, from any address of one. */
typedef double Pair __attribute__((vector_size(4 * sizeof(double)), aligned(8), may_alias));

static inline __attribute__((always_inline)) void multiply(const double complex *first,
                                                           const double complex *const *rows,
                                                           size_t row_count, size_t length,
                                                           double complex *sums)
{
    for (size_t start = 0; start < row_count; start += ROWS_AT_ONCE) {
        const double complex *group[ROWS_AT_ONCE];
        for (size_t r = 0; r < ROWS_AT_ONCE; r++)
            group[r] = rows[MIN(start + r, row_count - 1)];
        Pair straight[ROWS_AT_ONCE] = {{0}}, crossed[ROWS_AT_ONCE] = {{0}};
        for (size_t n = 0; n + 1 < length; n += 2) {
            const Pair a = *(const Pair *)(first + n), swapped = {a[1], a[0], a[3], a[2]};
#pragma GCC unroll 4
            for (size_t r = 0; r < ROWS_AT_ONCE; r++) {
                const Pair b = *(const Pair *)(group[r] + n);
                straight[r] += a * b;
                crossed[r] += swapped * b;
            }
        }
        for (size_t r = 0; r < ROWS_AT_ONCE && start + r < row_count; r++) {
            const Pair re = straight[r], im = crossed[r];
            sums[start + r] = re[0] + re[1] + re[2] + re[3] + (im[1] - im[0] + im[3] - im[2]) * I;
            if (length % 2)
                sums[start + r] += conj(first[length - 1]) * group[r][length - 1];
        }
    }
}

#ifdef __x86_64__
__attribute__((target("avx2,fma"))) static void multiply_avx2(const double complex *first,
                                                              const double complex *const *rows,
                                                              size_t row_count, size_t length,
                                                              double complex *sums)
{
    multiply(first, rows, row_count, length, sums);
}
#endif

void ur_inner_products(const double complex *first, const double complex *const *rows,
                       size_t row_count, size_t length, double complex *sums)
{
#ifdef __x86_64__
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")) {
        multiply_avx2(first, rows, row_count, length, sums);
        return;
    }
#endif
    multiply(first, rows, row_count, length, sums);
}
