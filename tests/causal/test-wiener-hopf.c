#include <lapacke.h>

#include "causal/wiener-hopf.h"
#include "core/random.h"

enum {
    SPEAKERS = 3,
    ROWS = 2,
    TAPS = 13,
    SPAN = 17,
    SIZE = 30,
    EARLY = 9,
    UNKNOWNS = SPEAKERS * TAPS
};

static const size_t first[SPEAKERS] = {0, 2, 5};
static const float weights[ROWS] = {1, 0.4F}, penalties[SPEAKERS] = {0.05F, 0.2F, 0.1F};

typedef struct {
    float complex responses[ROWS][SPEAKERS][SPAN];
    float complex target[SIZE], rest[SIZE]; /* the first row's, and the first loudspeaker's */
    float discount[EARLY];                  /* the first row's */
} Case;

static float complex draw(GRand *random)
{
    const float real = (float)ur_random_normal(random);
    return CMPLXF(real, (float)ur_random_normal(random));
}

static Case random_case(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(3);
    Case c = {0};
    for (size_t n = 0; n < SPAN; n++) {
        for (size_t path = 0; path < ROWS * SPEAKERS; path++)
            c.responses[path / SPEAKERS][path % SPEAKERS][n] = draw(random) / (float)(2 + n);
        c.target[n] = draw(random);
        c.rest[n] = draw(random);
    }
    for (size_t n = 0; n < EARLY; n++)
        c.discount[n] = (float)g_rand_double_range(random, 0, 0.9);
    return c;
}

static void plain_transform(const float complex *signal, double gain, float complex *spectrum)
{
    for (size_t k = 0; k < SIZE; k++) {
        double complex sum = 0;
        for (size_t n = 0; n < SIZE; n++)
            sum += signal[n] * cexp(-2 * G_PI * I * (double)(k * n) / SIZE);
        spectrum[k] = (float complex)(gain * sum);
    }
}

/* Every output sample and every tap is one equation, and QR solves them. */
static void solve_densely(const Case *c, double complex *solution)
{
    enum { EQUATIONS = ROWS * SIZE + UNKNOWNS };
    static double complex matrix[EQUATIONS][UNKNOWNS];
    double complex right[EQUATIONS] = {0};
    for (size_t unknown = 0; unknown < UNKNOWNS; unknown++) {
        const size_t speaker = unknown / TAPS, tap = unknown % TAPS;
        const bool is_free = tap >= first[speaker];
        for (size_t row = 0; row < ROWS; row++)
            for (size_t n = 0; n < SIZE; n++) {
                const double kept = row == 0 && n < EARLY ? 1 - c->discount[n] : 1;
                const double scale = sqrt(weights[row] * kept);
                const bool reaches = is_free && n >= tap && n - tap < SPAN;
                matrix[row * SIZE + n][unknown] =
                    reaches ? scale * c->responses[row][speaker][n - tap] : 0;
                right[row * SIZE + n] = row == 0 ? scale * c->target[n] / kept : 0;
            }
        matrix[ROWS * SIZE + unknown][unknown] = sqrtf(penalties[speaker]);
        right[ROWS * SIZE + unknown] = speaker == 0 ? sqrtf(penalties[0]) * c->rest[tap] : 0;
    }
    g_assert_cmpint(
        LAPACKE_zgels(LAPACK_ROW_MAJOR, 'N', EQUATIONS, UNKNOWNS, 1, matrix[0], UNKNOWNS, right, 1),
        ==, 0);
    memcpy(solution, right, UNKNOWNS * sizeof *solution);
}

static UrWienerHopf *pose(const Case *c)
{
    UrWienerHopf *problem =
        ur_wiener_hopf_new(&(UrWienerHopfShape){SPEAKERS, first, TAPS, SIZE, EARLY});
    float complex spectrum[SIZE];
    plain_transform(c->target, 1, spectrum);
    for (size_t row = 0; row < ROWS; row++) {
        const float complex *responses[] = {c->responses[row][0], c->responses[row][1],
                                            c->responses[row][2]};
        ur_wiener_hopf_add_row(
            problem, &(UrWienerHopfRow){responses, (size_t[]){SPAN, SPAN, SPAN}, weights[row],
                                        row == 0 ? c->discount : NULL, row == 0 ? spectrum : NULL});
        if (row == 0)
            ur_wiener_hopf_mark(problem);
    }
    for (size_t speaker = 0; speaker < SPEAKERS; speaker++) {
        float penalty[SIZE];
        for (size_t k = 0; k < SIZE; k++)
            penalty[k] = penalties[speaker];
        ur_wiener_hopf_add_penalty(problem, speaker, penalty);
    }
    plain_transform(c->rest, penalties[0], spectrum);
    ur_wiener_hopf_centre_penalty(problem, 0, spectrum);
    return problem;
}

static void test_against_dense_least_squares(void)
{
    const Case c = random_case();
    double complex expected[UNKNOWNS];
    solve_densely(&c, expected);
    g_autoptr(UrWienerHopf) problem = pose(&c);
    /* In two goes, so that going on from a solution is tried too. */
    ur_wiener_hopf_solve(problem, 3, 0, NULL);
    ur_wiener_hopf_solve(problem, 30, 1e-12, NULL);
    for (size_t n = 0; n < UNKNOWNS; n++)
        g_assert_cmpfloat(cabs(ur_wiener_hopf_filter(problem, n / TAPS)[n % TAPS] - expected[n]), <,
                          1e-3);
}

static void test_power_of_marked_rows(void)
{
    const Case c = random_case();
    g_autoptr(UrWienerHopf) problem = pose(&c);
    ur_wiener_hopf_solve(problem, 5, 0, NULL);
    float complex output[SIZE] = {0}, spectrum[SIZE];
    for (size_t s = 0; s < SPEAKERS; s++)
        for (size_t tap = 0; tap < TAPS; tap++)
            for (size_t n = 0; n < SPAN; n++)
                output[tap + n] += ur_wiener_hopf_filter(problem, s)[tap] * c.responses[0][s][n];
    plain_transform(output, 1, spectrum);
    float power[SIZE];
    ur_wiener_hopf_power(problem, power);
    for (size_t k = 0; k < SIZE; k++)
        g_assert_cmpfloat_with_epsilon(sqrtf(power[k]), cabsf(spectrum[k]), 1e-3);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/wiener-hopf/dense", test_against_dense_least_squares);
    g_test_add_func("/wiener-hopf/power", test_power_of_marked_rows);
    return g_test_run();
}
