/* Flat walls: the sum over images, against hand calculation and against slower sums. */
#include "core/decibel.h"
#include "core/parallel.h"
#include "support/rooms.h"
#include "support/support.h"

static const UrVector SPEAKER = {{0.26, 0.30, -0.15}}, MICROPHONE = {{-0.57, 0.58, 0.31}};

static UrVector from_corner(const UrRoom *room, double x, double y, double z)
{
    return (UrVector){{x - room->size.x / 2, y - room->size.y / 2, z - room->size.z / 2}};
}

static UrVector random_point(GRand *random, UrVector size)
{
    for (int a = 0; a < 3; a++)
        size.axis[a] *= g_rand_double_range(random, -0.5, 0.5);
    return size;
}

static double error_against_plain_sum(const UrRoom *room, UrSampling sampling, UrVector speaker,
                                      UrVector microphone)
{
    g_autofree float *got = ur_test_simulate(room, sampling, speaker, microphone);
    g_autofree float *plain = g_new(float, sampling.length);
    ur_simulate_pair_plain(room, &sampling, speaker, microphone, NULL, plain);
    return ur_test_worst_tenth_db(got, plain, sampling.length);
}

static void test_direct_arrival(void)
{
    const UrRoom room = ur_test_box(3, 4, 2.5, 1);
    g_autofree float *response =
        ur_test_simulate(&room, (UrSampling){16000, 256, 0}, from_corner(&room, 1, 2.5, 1),
                         from_corner(&room, 2, 1.5, 2));
    const double frequency = 0.005;
    const double complex bin = ur_test_transform(response, 256, frequency);
    g_assert_cmpfloat_with_epsilon(-carg(bin) / (2 * G_PI * frequency), 80.80, 0.005);
    g_assert_cmpfloat_with_epsilon(cabs(bin), 1 / sqrt(3), 1e-4);
}

static void test_fractional_delays_are_flat(void)
{
    const UrRoom room = ur_test_box(6, 6, 6, 1);
    const UrSampling sampling = {16000, 256, 0};
    const UrVector centre = {{0}};
    g_autofree float *whole = ur_test_simulate(&room, sampling, centre, (UrVector){{2.14375}});
    g_autofree float *half = ur_test_simulate(&room, sampling, centre, (UrVector){{2.15447}});
    for (size_t n = 0; n < sampling.length; n++)
        g_assert_cmpfloat_with_epsilon(whole[n], n == 100 ? 1 / 2.14375 : 0, 1e-5);
    g_assert_cmpfloat_with_epsilon(half[100], half[101], 1e-4);
    for (int step = 0; step <= 40; step++) {
        const double complex ratio =
            ur_test_transform(whole, 256, 0.01 * step) / ur_test_transform(half, 256, 0.01 * step);
        g_assert_cmpfloat_with_epsilon(ur_db_from_amplitude(cabs(ratio)), 0.0433, 0.001);
        g_assert_cmpfloat_with_epsilon(carg(ratio), G_PI * 0.01 * step, 0.001);
    }
}

/* At 343 Hz for each metre, every echo along one axis falls on a whole sample. */
static void test_echoes_by_hand(void)
{
    for (int axis = 0; axis < 3; axis++) {
        UrRoom room = ur_test_box(5, 5, 5, 1);
        ur_test_set_wall(&room, 2 * axis, 0.19);     /* reflects 0.9 */
        ur_test_set_wall(&room, 2 * axis + 1, 0.75); /* reflects 0.5 */
        UrVector speaker = {{0}}, microphone = {{0}};
        speaker.axis[axis] = -1.5;
        microphone.axis[axis] = 0.5;
        g_autofree float *got =
            ur_test_simulate(&room, (UrSampling){3430, 150, 0}, speaker, microphone);
        const double expected[150] = {[20] = 1.0 / 2,  [40] = 0.9 / 4,    [60] = 0.5 / 6,
                                      [80] = 0.45 / 8, [120] = 0.45 / 12, [140] = 0.405 / 14};
        for (size_t n = 0; n < 150; n++)
            g_assert_cmpfloat_with_epsilon(got[n], expected[n], 1e-5);
    }
}

static void test_source_in_a_corner(void)
{
    /* Three rigid walls put eight images on one spot. */
    UrRoom room = ur_test_box(6, 8, 5, 1);
    for (int axis = 0; axis < 3; axis++)
        ur_test_set_wall(&room, 2 * axis, 0);
    const UrVector corner = from_corner(&room, 0, 0, 0), microphone = from_corner(&room, 2, 6, 3);
    g_autofree float *got = ur_test_simulate(&room, (UrSampling){3430, 200, 0}, corner, microphone);
    for (size_t n = 0; n < 200; n++)
        g_assert_cmpfloat_with_epsilon(got[n], n == 70 ? 8.0 / 7 : 0, 2e-5);

    room = ur_test_box(6, 8, 5, 0.1);
    const UrVector opposite = from_corner(&room, 6, 8, 5);
    g_assert_cmpfloat(
        error_against_plain_sum(&room, (UrSampling){4000, 3000, 20}, corner, opposite), <, -80);
}

typedef struct {
    const UrRoom *room;
    double per_metre;
    size_t length;
    double *samples;
} Reference;

/* Any pulse that is flat in the band will do, so this is not the simulator's. */
static void add_pulse(double distance, const int hits[UR_WALL_COUNT], void *data)
{
    enum { REACH = 64 };
    const Reference *reference = data;
    double amplitude = 1 / distance;
    for (int wall = 0; wall < UR_WALL_COUNT; wall++)
        amplitude *= pow(1 - reference->room->absorption[wall][0], hits[wall] / 2.0);
    const double delay = distance * reference->per_metre;
    for (int n = (int)delay - REACH; n < MIN((int)delay + REACH, (int)reference->length); n++) {
        const double x = G_PI * (n - delay);
        reference->samples[n] += amplitude * sin(x) / x * exp(-x * x / 3200);
    }
}

static void test_against_textbook_sum(void)
{
    enum { LENGTH = 1500 };
    UrRoom room = ur_test_box(4.1, 3.3, 2.6, 0);
    for (int wall = 0; wall < UR_WALL_COUNT; wall++)
        ur_test_set_wall(&room, wall, 0.02 + 0.05 * wall);
    const UrVector speaker = {{-1.7, 1.1, 0.4}}, microphone = {{1.2, -0.9, -0.8}};
    double samples[LENGTH] = {0};
    Reference reference = {&room, 8000 / room.speed, LENGTH, samples};
    ur_test_each_image(room.size, speaker, microphone, (LENGTH + 64) / reference.per_metre,
                       add_pulse, &reference);
    float expected[LENGTH], plain[LENGTH];
    for (size_t n = 0; n < LENGTH; n++)
        expected[n] = (float)samples[n];

    const UrSampling sampling = {8000, LENGTH, 0};
    ur_simulate_pair_plain(&room, &sampling, speaker, microphone, NULL, plain);
    g_assert_cmpfloat(ur_test_worst_tenth_db(plain, expected, LENGTH), <, -80);
    g_autofree float *got = ur_test_simulate(&room, sampling, speaker, microphone);
    g_assert_cmpfloat(ur_test_worst_tenth_db(got, expected, LENGTH), <, -80);
    /* Equal samples would mean that the lattice never ran. */
    g_assert_cmpfloat(ur_test_error_db(got, plain, LENGTH), >, -200);
}

static void test_seeded_rooms(void)
{
    static const int rates[] = {4000, 8000, 11025, 22050};
    for (guint32 seed = 0; seed < 16; seed++) {
        g_autoptr(GRand) random = g_rand_new_with_seed(seed);
        UrRoom room = ur_test_box(1, 1, 1, 0);
        for (int a = 0; a < 3; a++)
            room.size.axis[a] = g_rand_double_range(random, 1.5, 6);
        for (int wall = 0; wall < UR_WALL_COUNT; wall++)
            ur_test_set_wall(&room, wall, g_rand_double_range(random, 0, 0.5));
        const int rate = rates[seed % G_N_ELEMENTS(rates)];
        const UrSampling sampling = {rate, g_rand_int_range(random, rate / 5, rate / 3), 20};
        const UrVector speaker = random_point(random, room.size);
        const UrVector microphone = random_point(random, room.size);
        g_assert_cmpfloat(error_against_plain_sum(&room, sampling, speaker, microphone), <, -80);

        g_autofree float *there = ur_test_simulate(&room, sampling, speaker, microphone);
        g_autofree float *back = ur_test_simulate(&room, sampling, microphone, speaker);
        g_assert_cmpfloat(ur_test_worst_tenth_db(back, there, sampling.length), <, -120);
    }
}

typedef struct {
    const char *name;
    UrVector size;
    double ends, sides; /* absorption of the x walls, and of the rest */
    UrSampling sampling;
} Extreme;

static const Extreme EXTREMES[] = {
    {"rigid", {{1.84, 1.79, 1.83}}, 0, 0, {16000, 3000, 20}},
    {"tail-110-db-down", {{1.84, 1.79, 1.83}}, 0.5, 0.5, {8000, 1500, 20}},
    {"tiny", {{0.1, 0.11, 0.12}}, 0.02, 0.02, {96000, 1500, 20}},
    {"huge", {{1000, 800, 300}}, 0.05, 0.05, {1000, 30000, 20}},
    {"corridor", {{100, 1, 2}}, 0.01, 0.1, {8000, 6000, 20}},
    {"open-ended", {{30, 0.4, 0.3}}, 1, 0.001, {8000, 3000, 20}},
    {"lowest-rate", {{2.3, 1.9, 2.7}}, 0.1, 0.1, {1000, 250, 20}},
    {"highest-rate", {{0.2, 0.23, 0.17}}, 0.03, 0.03, {768000, 20000, 20}},
};

static void test_extreme(const void *data)
{
    const Extreme *extreme = data;
    const UrVector size = extreme->size;
    UrRoom room = ur_test_box(size.x, size.y, size.z, extreme->sides);
    ur_test_set_wall(&room, 0, extreme->ends);
    ur_test_set_wall(&room, 1, extreme->ends);
    const UrVector speaker = {{0.06 * size.x, 0.3 * size.y, -0.15 * size.z}};
    const UrVector microphone = {{-0.11 * size.x, 0.38 * size.y, 0.31 * size.z}};
    g_assert_cmpfloat(error_against_plain_sum(&room, extreme->sampling, speaker, microphone), <,
                      -80);
}

/* Too long for the plain sum; but another length cuts the response into other stretches. */
static void test_full_size(void)
{
    const UrRoom room = ur_test_box(1.84, 1.79, 1.83, 0.0407);
    g_autofree float *got =
        ur_test_simulate(&room, (UrSampling){44100, 65536, 20}, SPEAKER, MICROPHONE);
    g_autofree float *longer =
        ur_test_simulate(&room, (UrSampling){44100, 83000, 20}, SPEAKER, MICROPHONE);
    g_assert_cmpfloat(ur_test_worst_tenth_db(got, longer, 65536), <, -85);
}

static void test_silence(void)
{
    const UrRoom room = ur_test_box(500, 500, 500, 0.1);
    g_autofree float *too_short =
        ur_test_simulate(&room, (UrSampling){48000, 16, 20}, SPEAKER, (UrVector){{200, 0, 0}});
    g_assert_cmpfloat(ur_energy(too_short, 16), ==, 0);

    const UrRoom dead = ur_test_box(2, 2, 2, 0.9);
    g_autofree float *ended =
        ur_test_simulate(&dead, (UrSampling){8000, 80000, 0}, SPEAKER, MICROPHONE);
    g_assert_cmpfloat(ur_energy(ended + 500, 100), >, 0);
    g_assert_cmpfloat(ur_energy(ended + 2000, 78000), ==, 0);
}

static void test_highpass(void)
{
    const UrRoom room = ur_test_box(6, 6, 6, 1);
    g_autofree float *got =
        ur_test_simulate(&room, (UrSampling){8000, 8000, 20}, (UrVector){{-1}}, (UrVector){{1}});
    g_assert_cmpfloat(cabs(ur_test_transform(got, 8000, 0)), <, 1e-5);
    g_assert_cmpfloat_with_epsilon(cabs(ur_test_transform(got, 8000, 20.0 / 8000)), 0.5 / G_SQRT2,
                                   1e-4);
}

static void test_channels_and_threads(void)
{
    UrRoom room = ur_test_box(1.84, 1.79, 1.83, 0.05);
    room.absorption[2][4] = 0.2;
    room.air_absorbs = true;
    const UrSampling sampling = {16000, 6000, 20};
    const UrVector speakers[] = {SPEAKER, {{-0.26, -0.3, -0.15}}, {{0, 0, 0.8}}};
    const UrVector microphones[] = {MICROPHONE, {{-0.39, 0.58, 0.31}}};
    ur_parallel_set_threads(7);
    g_autoptr(UrSignals) all = ur_simulate(&room, &sampling, speakers, 3, microphones, 2, NULL);
    ur_parallel_set_threads(1);
    for (size_t n = 0; n < 6; n++) {
        g_autofree float *one =
            ur_test_simulate(&room, sampling, speakers[n % 3], microphones[n / 3]);
        g_assert_cmpmem(ur_signals_channel(all, n), 6000 * sizeof *one, one, 6000 * sizeof *one);
    }
    ur_parallel_set_threads(0);
}

static void *cancel_soon(void *cancellable)
{
    g_usleep(20000);
    g_cancellable_cancel(cancellable);
    return NULL;
}

/* Left alone, this sum of 3 × 10¹⁰ images would take many minutes. */
static void test_cancel(void)
{
    const UrRoom room = ur_test_box(1.84, 1.79, 1.83, 0);
    const UrSampling sampling = {1000, 10000, 20};
    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    const UrProgress progress = {cancellable};
    g_autofree float *response = g_new(float, sampling.length);
    GThread *thread = g_thread_new("cancel", cancel_soon, cancellable);
    ur_simulate_pair_plain(&room, &sampling, SPEAKER, MICROPHONE, &progress, response);
    g_thread_join(thread);
    g_assert_null(ur_simulate(&room, &sampling, &SPEAKER, 1, &MICROPHONE, 1, &progress));
}

int main(int argc, char **argv)
{
    ur_test_init(&argc, &argv);
    g_test_add_func("/simulate/direct-arrival", test_direct_arrival);
    g_test_add_func("/simulate/fractional-delays", test_fractional_delays_are_flat);
    g_test_add_func("/simulate/echoes-by-hand", test_echoes_by_hand);
    g_test_add_func("/simulate/corner", test_source_in_a_corner);
    g_test_add_func("/simulate/textbook-sum", test_against_textbook_sum);
    g_test_add_func("/simulate/seeded-rooms", test_seeded_rooms);
    for (size_t i = 0; i < G_N_ELEMENTS(EXTREMES); i++) {
        g_autofree char *path = g_strconcat("/simulate/extreme/", EXTREMES[i].name, NULL);
        g_test_add_data_func(path, &EXTREMES[i], test_extreme);
    }
    g_test_add_func("/simulate/full-size", test_full_size);
    g_test_add_func("/simulate/silence", test_silence);
    g_test_add_func("/simulate/highpass", test_highpass);
    g_test_add_func("/simulate/channels-and-threads", test_channels_and_threads);
    g_test_add_func("/simulate/cancel", test_cancel);
    return g_test_run();
}
