/* The rigid sphere against theory, and a head's late sound against the plain sum. */
#include "core/decibel.h"
#include "core/fft.h"
#include "directions/response.h"
#include "directions/spectrum.h"
#include "directions/sphere.h"
#include "room/early.h"
#include "support/directed.h"
#include "support/rooms.h"
#include "support/support.h"

enum { RATE = 32000, LENGTH = 1024 };

#define RADIUS_S (UR_HEAD_RADIUS_M / UR_SPHERE_SPEED)

static UrMeasuredPattern *sphere;

/* At both ears of a head that faces 40°, over the same with no head. `azimuth` counts from there.
 */
static void free_field(double azimuth, double hz, double complex ears[2])
{
    const UrRoom room = ur_test_box(6, 6, 6, 1);
    const UrTransducer head[] = {{UR_PATTERN_MEASURED, {40}, 0, .measured = sphere},
                                 {UR_PATTERN_MEASURED, {40}, 1, .measured = sphere}};
    const double angle = (40 + azimuth) * G_PI / 180;
    const UrDirectedPair pair = {
        {{2 * cos(angle), 2 * sin(angle)}}, {{0}}, &(UrTransducer){0}, head, 2};
    g_autoptr(UrSignals) got = ur_test_simulate_set(&room, (UrSampling){RATE, LENGTH}, &pair);
    for (size_t ear = 0; ear < 2; ear++)
        ears[ear] = ur_test_transform(ur_signals_channel(got, ear), LENGTH, hz / RATE) * 2 *
                    cexp(2 * G_PI * I * hz * 2 / room.speed);
}

/* Kuhn (1977): 3 (a / c) sin θ in the bass. Woodworth: (a / c) (θ + sin θ) in the treble. */
static void test_time_differences(void)
{
    for (int azimuth = -43; azimuth <= 50; azimuth += 31) {
        const double angle = azimuth * G_PI / 180;
        double complex bass[2], low[2], high[2];
        free_field(azimuth, 50, bass);
        g_assert_cmpfloat_with_epsilon(carg(bass[0] / bass[1]) / (2 * G_PI * 50),
                                       3 * RADIUS_S * sin(angle), 8e-6);
        const double woodworth = RADIUS_S * (angle + sin(angle));
        free_field(azimuth, 9000, low);
        free_field(azimuth, 12000, high);
        const double complex rest =
            high[0] / high[1] / (low[0] / low[1]) * cexp(-2 * G_PI * I * 3000 * woodworth);
        g_assert_cmpfloat_with_epsilon(carg(rest) / (2 * G_PI * 3000), 0, 20e-6);
    }
}

/* Rayleigh (1904) tabulates F² + G², which is a quarter of the squared gain, at ka = 0.5, 1 and 2.
 */
static void test_level_differences(void)
{
    static const double facing[] = {0.294, 0.503, 0.690}, grazing[] = {0.232, 0.237, 0.356};
    static const double opposite[] = {0.260, 0.285, 0.318};
    double complex side[2], front[2];
    for (int n = 0; n < 3; n++) {
        const double hz = ldexp(0.5, n) / (2 * G_PI * RADIUS_S);
        free_field(90, hz, side);
        free_field(0, hz, front);
        g_assert_cmpfloat_with_epsilon(pow(cabs(side[0]), 2) / 4, facing[n], 0.003);
        g_assert_cmpfloat_with_epsilon(pow(cabs(side[1]), 2) / 4, opposite[n], 0.003);
        g_assert_cmpfloat_with_epsilon(pow(cabs(front[1]), 2) / 4, grazing[n], 0.003);
    }
    /* A hard wall doubles the pressure. */
    free_field(90, 12000, side);
    g_assert_cmpfloat_with_epsilon(cabs(side[0]), 2, 0.03);
}

enum { LATE_RATE = 16000, LATE_SIZE = 4096, SHORT_SIZE = 256 };

typedef struct {
    const UrTransducer *head;
    double per_metre;
    UrSignals *sums;
} Plain;

static void add_ray(const UrTestRay *ray, void *data)
{
    const Plain *plain = data;
    const double time = ray->distance * plain->per_metre;
    const long start = (long)time - SHORT_SIZE / 2;
    ur_autobuffer float complex *spectrum =
        ur_buffer_new(ur_fft_bins(SHORT_SIZE), sizeof *spectrum);
    ur_autobuffer float *pulse = ur_buffer_new(SHORT_SIZE, sizeof *pulse);
    for (size_t ear = 0; ear < 2; ear++) {
        ur_spectrum_fill(spectrum, SHORT_SIZE, (float)ray->gains[0] / SHORT_SIZE);
        ur_transducer_multiply(&plain->head[ear], ray->arrival, LATE_RATE, SHORT_SIZE, spectrum);
        ur_spectrum_delay(spectrum, SHORT_SIZE, time - (double)start);
        ur_fft_inverse(SHORT_SIZE, spectrum, pulse);
        for (long n = MAX(0, start); n < MIN(LATE_SIZE, start + SHORT_SIZE); n++)
            ur_signals_channel(plain->sums, ear)[n] += pulse[n - start];
    }
}

/* Of the sum over an octave of the left ear times the conjugate of the right, and so on. */
static double complex octave_product(const float *a, const float *b, size_t length, double hz)
{
    ur_autobuffer float complex *first = ur_buffer_new(ur_fft_bins(LATE_SIZE), sizeof *first);
    ur_autobuffer float complex *second = ur_buffer_new(ur_fft_bins(LATE_SIZE), sizeof *second);
    ur_fft_forward_padded(LATE_SIZE, a, length, first);
    ur_fft_forward_padded(LATE_SIZE, b, length, second);
    const size_t low = (size_t)(hz / G_SQRT2 / LATE_RATE * LATE_SIZE);
    double complex sum = 0;
    for (size_t k = low; k < 2 * low; k++)
        sum += first[k] * conjf(second[k]);
    return sum;
}

static void test_room_against_plain_sum(void)
{
    const UrRoom room = ur_test_box(6.1, 5.3, 4.4, 0.1);
    const UrTransducer head[] = {{UR_PATTERN_MEASURED, {70, 10}, 0, .measured = sphere},
                                 {UR_PATTERN_MEASURED, {70, 10}, 1, .measured = sphere}};
    const UrDirectedPair pair = {
        {{1.9, -1.2, 0.3}}, {{-1.1, 0.7, -0.5}}, &(UrTransducer){0}, head, 2};
    g_autoptr(UrSignals) got =
        ur_test_simulate_set(&room, (UrSampling){LATE_RATE, LATE_SIZE}, &pair);
    g_autoptr(UrSignals) sums = ur_signals_new(2, LATE_SIZE, LATE_RATE);
    Plain plain = {head, LATE_RATE / room.speed, sums};
    ur_test_each_ray(&room, &pair, (LATE_SIZE + SHORT_SIZE) / plain.per_metre, add_ray, &plain);

    const size_t late = (size_t)(ur_early_reach(&room, &pair) * plain.per_metre);
    const size_t first =
        (size_t)(ur_distance(pair.speaker, pair.microphone) * plain.per_metre) - 32;
    const double early_db =
        ur_test_worst_tenth_db(got->samples + first, sums->samples + first, late - 64 - first);
    g_test_message("early: %.1f dB", early_db);
    g_assert_cmpfloat(early_db, <, -40);
    const size_t length = LATE_SIZE - late;
    const float *ours[] = {got->samples + late, ur_signals_channel(got, 1) + late};
    const float *exact[] = {sums->samples + late, ur_signals_channel(sums, 1) + late};
    for (int band = 1; band < 7; band++) {
        const double hz = ur_band_centre_hz(band);
        double powers[2][2];
        for (size_t ear = 0; ear < 2; ear++) {
            powers[0][ear] = creal(octave_product(ours[ear], ours[ear], length, hz));
            powers[1][ear] = creal(octave_product(exact[ear], exact[ear], length, hz));
        }
        const double level = ur_db_from_power(powers[0][0] / powers[1][0]);
        const double coherence = creal(octave_product(ours[0], ours[1], length, hz)) /
                                     sqrt(powers[0][0] * powers[0][1]) -
                                 creal(octave_product(exact[0], exact[1], length, hz)) /
                                     sqrt(powers[1][0] * powers[1][1]);
        const double match = creal(octave_product(ours[0], exact[0], length, hz)) /
                             sqrt(powers[0][0] * powers[1][0]);
        g_test_message("%.0f Hz: level %+.2f dB, coherence %+.3f, correlation %.4f", hz, level,
                       coherence, match);
        g_assert_cmpfloat(fabs(level), <, 0.7);
        g_assert_cmpfloat(fabs(coherence), <, 0.1);
        g_assert_true(hz > 500 || match > 0.99);
    }
}

int main(int argc, char **argv)
{
    ur_test_init(&argc, &argv);
    g_autoptr(UrMeasuredPattern) made = sphere = ur_sphere_pattern_new(RATE);
    g_test_add_func("/heads/time-differences", test_time_differences);
    g_test_add_func("/heads/level-differences", test_level_differences);
    g_test_add_func("/heads/room", test_room_against_plain_sum);
    return g_test_run();
}
