#include <complex.h>

#include "causal/coverage.h"
#include "causal/kriging.h"

static const UrVector microphones[] = {
    {{0.1, 0, 0}}, {{-0.07, 0.03, 0}}, {{0, -0.09, 0.05}}, {{3, 0, 0}}};
static const bool usable[] = {true, true, true, true};

/* The guess's mean squared error for plane waves from all sides, or from all level directions. */
static double error_for_plane_waves(double wavenumber, const UrNeighbours *near,
                                    const double *weights, UrVector point, bool is_level)
{
    enum { WAVES = 4000 };
    double sum = 0;
    for (int n = 0; n < WAVES; n++) {
        const double z = is_level ? 0 : (2 * n + 1.0) / WAVES - 1, angle = n * G_PI * (3 - sqrt(5));
        const UrVector u = {{sqrt(1 - z * z) * cos(angle), sqrt(1 - z * z) * sin(angle), z}};
        double complex error = 0;
        for (size_t m = 0; m <= near->count; m++) {
            const UrVector at = m < near->count ? near->positions[m] : point;
            error += (m < near->count ? weights[m] : -1) *
                     cexp(I * wavenumber * (u.x * at.x + u.y * at.y + u.z * at.z));
        }
        sum += pow(cabs(error), 2);
    }
    return sum / WAVES;
}

static void test_against_plane_waves(void)
{
    const UrVector point = {{0.01, 0.02, 0}};
    for (int is_level = 0; is_level <= 1; is_level++)
        for (int wavenumber = 5; wavenumber <= 40; wavenumber *= 2) {
            const UrNeighbours near = ur_neighbours(microphones, usable, is_level ? 2 : 3, point);
            const UrKernel kernel = {wavenumber, is_level, 0};
            UrNeighbourMatrix inverse;
            double weights[UR_MAX_NEIGHBOURS];
            ur_kriging_invert(kernel, &near, &inverse);
            const double unknown = ur_kriging_weights(kernel, &near, &inverse, point, weights);
            const double error = error_for_plane_waves(wavenumber, &near, weights, point, is_level);
            g_assert_cmpfloat_with_epsilon(unknown, error, 1e-3);
            weights[0] += 0.05;
            g_assert_cmpfloat(error_for_plane_waves(wavenumber, &near, weights, point, is_level), >,
                              error);
        }
}

static void test_a_microphone_is_known_whatever_the_nugget(void)
{
    const UrNeighbours near = ur_neighbours(microphones, usable, 4, microphones[1]);
    const UrKernel kernel = {10, 0, 0.3};
    UrNeighbourMatrix inverse;
    double weights[UR_MAX_NEIGHBOURS];
    ur_kriging_invert(kernel, &near, &inverse);
    ur_kriging_weights(kernel, &near, &inverse, microphones[1], weights);
    g_assert_cmpuint(near.microphones[0], ==, 1);
    g_assert_cmpfloat_with_epsilon(weights[0], 1, 1e-3);
    g_assert_cmpfloat(ur_kriging_weights(kernel, &near, &inverse, microphones[1], weights), <,
                      1e-3);
}

static void test_only_the_nearest_count(void)
{
    enum { COUNT = 40 };
    UrVector line[COUNT];
    bool even[COUNT];
    for (int m = 0; m < COUNT; m++) {
        line[m] = (UrVector){{m, 0, 0}};
        even[m] = m % 2 == 0;
    }
    const UrNeighbours near = ur_neighbours(line, even, COUNT, line[COUNT - 1]);
    g_assert_cmpuint(near.count, ==, UR_MAX_NEIGHBOURS);
    for (size_t n = 0; n < near.count; n++)
        g_assert_cmpuint(near.microphones[n], ==, COUNT - 2 - 2 * n);
}

static UrCoverage coverage_of(const UrVector *positions, size_t count, UrListeningBall ball)
{
    g_autoptr(UrSignals) recordings = ur_signals_new_matrix(MAX(count, 1), 1, 16, 48000);
    const UrFieldSetup setup = {48000,     16,    343,  0,
                                1,         count, 1,    &microphones[3],
                                positions, &ball, NULL, count > 0 ? recordings : NULL};
    return ur_coverage(&setup, 0);
}

static void test_coverage(void)
{
    /* 1 - sinc² is a quarter at 0.915 radians. */
    const UrListeningBall ball = {{{0, 0, 0}}, 0.2};
    const UrCoverage one = coverage_of(&ball.position, 1, ball);
    g_assert_cmpfloat_with_epsilon(one.radius, 0.915 * 343 / (2 * G_PI * UR_COVERAGE_HZ), 0.006);
    g_assert_cmpfloat_with_epsilon(one.top_hz, 0.915 * 343 / (2 * G_PI * ball.radius), 16);

    const UrCoverage none = coverage_of(NULL, 0, ball);
    g_assert_cmpfloat(none.radius + none.top_hz + ur_distance(none.next, ball.position), ==, 0);

    /* Microphones in a plane know nothing of height. */
    const UrVector flat[] = {
        {{0.2, 0, 0}}, {{-0.2, 0, 0}}, {{0, 0.2, 0}}, {{0, -0.2, 0}}, {{0, 0, 0}}};
    g_assert_cmpfloat(fabs(coverage_of(flat, 5, ball).next.z), >, 0.1);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/kriging/plane-waves", test_against_plane_waves);
    g_test_add_func("/kriging/at-a-microphone", test_a_microphone_is_known_whatever_the_nugget);
    g_test_add_func("/kriging/nearest", test_only_the_nearest_count);
    g_test_add_func("/kriging/coverage", test_coverage);
    return g_test_run();
}
