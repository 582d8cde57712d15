/* Walls that vary with frequency, and air, against a sum over images at single frequencies. */
#include "core/decibel.h"
#include "room/bands.h"
#include "scene/materials.h"
#include "support/rooms.h"
#include "support/support.h"

enum { FREQUENCIES = 32 };

typedef struct {
    const UrRoom *room;
    double hz[FREQUENCIES], air_db[FREQUENCIES], share[FREQUENCIES][UR_BAND_COUNT];
    double complex sum[FREQUENCIES];
    double power[FREQUENCIES]; /* what the images would give with random phases */
} Spectrum;

static void add_image(double distance, const int hits[UR_WALL_COUNT], void *data)
{
    Spectrum *spectrum = data;
    double weight[UR_BAND_COUNT], strongest = 0;
    for (int band = 0; band < UR_BAND_COUNT; band++) {
        weight[band] = 1;
        for (int wall = 0; wall < UR_WALL_COUNT; wall++)
            weight[band] *= pow(1 - spectrum->room->absorption[wall][band], hits[wall] / 2.0);
        strongest = fmax(strongest, weight[band]);
    }
    for (int k = 0; k < FREQUENCIES && strongest > 1e-9; k++) {
        double amplitude = 0;
        for (int band = 0; band < UR_BAND_COUNT; band++)
            amplitude += spectrum->share[k][band] * weight[band];
        amplitude *= ur_amplitude_from_db(-spectrum->air_db[k] * distance) / distance;
        spectrum->sum[k] +=
            amplitude * cexp(-2 * I * G_PI * spectrum->hz[k] * distance / spectrum->room->speed);
        spectrum->power[k] += amplitude * amplitude;
    }
}

/* The points lie far apart, so that the lowest crossover rings only after emission. Errors are
 * relative to the level at the same frequency, or to 20 dB under the loudest if that is more. */
static double worst_error_db(const UrRoom *room, int rate)
{
    const UrVector speaker = {{-18.3, 0.7, -0.4}}, microphone = {{17.9, -1.1, 0.9}};
    const double seconds = 0.7;
    Spectrum spectrum = {room};
    for (int k = 0; k < FREQUENCIES; k++) {
        spectrum.hz[k] = 40 * pow(0.4 * rate / 40, k / (FREQUENCIES - 1.0));
        spectrum.air_db[k] = room->air_absorbs ? ur_air_attenuation(room->air, spectrum.hz[k]) : 0;
        for (int band = 0; band < UR_BAND_COUNT; band++)
            spectrum.share[k][band] = ur_crossover_gain(band, spectrum.hz[k]);
    }
    ur_test_each_image(room->size, speaker, microphone, seconds * room->speed, add_image,
                       &spectrum);

    const UrSampling sampling = {rate, (size_t)(seconds * rate), 0};
    g_autofree float *got = ur_test_simulate(room, sampling, speaker, microphone);
    double worst = 0, loudest = 0;
    for (int k = 0; k < FREQUENCIES; k++)
        loudest = fmax(loudest, spectrum.power[k]);
    for (int k = 0; k < FREQUENCIES; k++) {
        const double complex bin = ur_test_transform(got, sampling.length, spectrum.hz[k] / rate);
        const double error = pow(cabs(bin - spectrum.sum[k]), 2);
        g_assert_true(isfinite(error));
        worst = fmax(worst, error / fmax(spectrum.power[k], 0.01 * loudest));
    }
    g_test_message("%d Hz: %.1f dB", rate, ur_db_from_power(worst));
    return ur_db_from_power(worst);
}

/* A hall with open ends, which has died away within the response. */
static UrRoom hall(double absorption)
{
    UrRoom room = ur_test_box(40, 4.3, 3.1, absorption);
    ur_test_set_wall(&room, 0, 1);
    ur_test_set_wall(&room, 1, 0.9);
    return room;
}

static UrRoom banded_hall(guint32 seed)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(seed);
    UrRoom room = hall(0);
    for (int wall = 2; wall < UR_WALL_COUNT; wall++)
        for (int band = 0; band < UR_BAND_COUNT; band++)
            room.absorption[wall][band] = g_rand_double_range(random, 0.4, 0.9);
    return room;
}

static void test_banded_walls(void)
{
    static const int rates[] = {1000, 3000, 8000, 11025, 44100, 192000};
    for (guint32 i = 0; i < G_N_ELEMENTS(rates); i++) {
        const UrRoom room = banded_hall(i);
        g_assert_cmpfloat(worst_error_db(&room, rates[i]), <, -70);
    }
}

/* Equal bands share a run. */
static void test_one_odd_band(void)
{
    for (int band = 0; band < UR_BAND_COUNT; band += band == 0 ? 3 : 4) {
        UrRoom room = hall(0.5);
        room.absorption[4][band] = 1;
        g_assert_cmpfloat(worst_error_db(&room, 32000), <, -70);
    }
}

static void test_air(void)
{
    static const UrAir airs[] = {{24.4, 37.5, 101.325}, {5, 0, 101.325}, {35, 95, 80}};
    static const int rates[] = {44100, 8000, 96000};
    for (guint32 i = 0; i < G_N_ELEMENTS(airs); i++) {
        UrRoom room = i == 0 ? banded_hall(9) : hall(0.5);
        room.air_absorbs = true;
        room.air = airs[i];
        g_assert_cmpfloat(worst_error_db(&room, rates[i]), <, -70);
    }
}

/* The hall is too sparse to reach the lattice in every band. */
static void test_banded_lattice(void)
{
    UrRoom room = ur_test_box(3.1, 2.6, 2.3, 0);
    size_t count;
    const UrMaterial *materials = ur_materials(&count);
    for (int wall = 0; wall < UR_WALL_COUNT; wall++)
        for (int band = 0; band < UR_BAND_COUNT; band++)
            room.absorption[wall][band] = materials[2 * wall % count].absorption[band];
    const UrVector speaker = {{1, 0.4, -0.3}}, microphone = {{-0.8, -0.9, 0.5}};
    const UrSampling sampling = {16000, 3000, 20};
    g_autofree float *got = ur_test_simulate(&room, sampling, speaker, microphone);
    g_autofree float *plain = g_new(float, sampling.length);
    ur_simulate_pair_plain(&room, &sampling, speaker, microphone, NULL, plain);
    g_assert_cmpfloat(ur_test_worst_tenth_db(got, plain, sampling.length), <, -80);
}

static void test_shares(void)
{
    for (int step = 0; step < 200; step++) {
        double sum = 0;
        for (int band = 0; band < UR_BAND_COUNT; band++) {
            const double share = ur_crossover_gain(band, 10 * pow(1.04, step));
            g_assert_cmpfloat(share, >=, 0);
            sum += share;
        }
        g_assert_cmpfloat_with_epsilon(sum, 1, 1e-12);
    }
    const double absorption[UR_BAND_COUNT] = {0, 0.19, 0.36, 0.51, 0.64, 0.75, 0.84, 0.91};
    for (int band = 0; band < UR_BAND_COUNT; band++) {
        const double hz = ur_band_centre_hz(band), left = 1 - 0.1 * band;
        g_assert_cmpfloat_with_epsilon(ur_wall_reflection(absorption, 1, hz), left, 1e-5);
        g_assert_cmpfloat_with_epsilon(ur_wall_reflection(absorption, 10, hz), pow(left, 10), 2e-5);
    }
    g_assert_cmpfloat_with_epsilon(ur_wall_reflection(absorption, 1, 1000 * G_SQRT2), 0.55, 1e-5);
    g_assert_cmpfloat_with_epsilon(ur_wall_reflection(absorption, 1, 0), 1, 1e-9);
    g_assert_cmpfloat_with_epsilon(ur_wall_reflection(absorption, 1, 40000), 0.3, 1e-9);
}

int main(int argc, char **argv)
{
    ur_test_init(&argc, &argv);
    g_test_add_func("/bands/shares", test_shares);
    g_test_add_func("/bands/walls", test_banded_walls);
    g_test_add_func("/bands/one-odd-band", test_one_odd_band);
    g_test_add_func("/bands/air", test_air);
    g_test_add_func("/bands/lattice", test_banded_lattice);
    return g_test_run();
}
