/* The vector kernels against their portable twins. */
#include "room/pulses.h"
#include "support/support.h"

enum { COUNT = 1024 };

typedef void (*Exercise)(const UrKernels *kernels, GRand *random, float result[COUNT]);

static void randomise(GRand *random, float *values, size_t count)
{
    for (size_t n = 0; n < count; n++)
        values[n] = (float)g_rand_double_range(random, -1, 1);
}

static void spread(const UrKernels *kernels, GRand *random, float result[COUNT])
{
    double positions[100] = {0, 17, 18 - 1e-12};
    float amplitudes[100];
    randomise(random, amplitudes, 100);
    for (size_t n = 3; n < 100; n++)
        positions[n] = g_rand_double_range(random, 0, COUNT - UR_LIST_WIDTH - 1);
    const UrShape *shape = g_rand_boolean(random) ? &ur_pulses()->fine : &ur_pulses()->list;
    kernels->spread(shape, positions, amplitudes, 100, result + UR_LIST_WIDTH / 2);
}

static void gather(const UrKernels *kernels, GRand *random, float result[COUNT])
{
    float grid[COUNT];
    randomise(random, grid, COUNT);
    kernels->gather(&ur_pulses()->gather, grid, 1.0 / 4096, g_rand_int_range(random, 200, 1000),
                    g_rand_int_range(random, 1, COUNT), result);
}

static void filter(const UrKernels *kernels, GRand *random, float result[COUNT])
{
    float taps[100], input[COUNT + 100];
    randomise(random, taps, 100);
    randomise(random, input, COUNT + 100);
    randomise(random, result, COUNT);
    const size_t tap_count = g_rand_int_range(random, 1, 100);
    kernels->filter(taps, tap_count, input, g_rand_int_range(random, 1, COUNT), result);
}

static void twist_multiply_untwist(const UrKernels *kernels, GRand *random, float result[COUNT])
{
    UrPowers powers = {.stride = cexp(I * g_rand_double(random) - 0.1)};
    for (int j = 0; j < UR_TWIST_BLOCK; j++) {
        powers.near_real[j] = g_rand_double(random);
        powers.near_imaginary[j] = g_rand_double(random);
    }
    double complex packed[2][COUNT / 2];
    for (int i = 0; i < 2; i++) {
        randomise(random, result, COUNT);
        kernels->twist(&powers, result, 0.7, COUNT / 2, packed[i]);
    }
    kernels->multiply(packed[0], packed[1], COUNT / 2);
    kernels->add_product(packed[0], 0.6, packed[1], packed[1], COUNT / 2);
    kernels->untwist(&powers, packed[0], 3, 1.3, COUNT / 2, result);
}

static void compare(Exercise exercise)
{
    const UrKernels *sets[] = {&ur_portable_kernels, ur_avx2_kernels()};
    if (!sets[1]) {
        g_test_skip("This processor runs only the portable kernels.");
        return;
    }
    for (guint32 seed = 0; seed < 40; seed++) {
        float results[2][COUNT] = {{0}};
        for (int i = 0; i < 2; i++) {
            g_autoptr(GRand) random = g_rand_new_with_seed(seed);
            exercise(sets[i], random, results[i]);
        }
        g_assert_cmpfloat(ur_test_error_db(results[1], results[0], COUNT), <, -120);
    }
}

static void test_spread(void)
{
    compare(spread);
}

static void test_gather(void)
{
    compare(gather);
}

static void test_filter(void)
{
    compare(filter);
}

static void test_complex(void)
{
    compare(twist_multiply_untwist);
}

static void test_switch(void)
{
    g_assert_true(ur_kernels() == &ur_portable_kernels);
}

int main(int argc, char **argv)
{
    g_setenv("UNROOM_KERNELS", "portable", TRUE);
    ur_test_init(&argc, &argv);
    g_test_add_func("/kernels/switch", test_switch);
    g_test_add_func("/kernels/spread", test_spread);
    g_test_add_func("/kernels/gather", test_gather);
    g_test_add_func("/kernels/filter", test_filter);
    g_test_add_func("/kernels/complex", test_complex);
    return g_test_run();
}
