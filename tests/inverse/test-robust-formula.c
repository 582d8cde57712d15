/* Each term of the robust inverse, in rooms so plain that the formula can be worked out here. */
#include "core/butterworth.h"
#include "inverse/robust-solve.h"
#include "scene/derived.h"
#include "study/pipeline.h"
#include "support/recording.h"
#include "support/rooms.h"
#include "support/settings.h"

enum { RATE = 8000, SIZE = 8192, DIRECT = 40, ECHO = 840 };

static UrUncertainty uncertainty_of(const char *assignment)
{
    g_autoptr(UrScene) scene = ur_test_room(1, 1, RATE);
    ur_test_assign(scene, "simulation.highpass=0", assignment);
    scene->design.position_error = scene->design.speed_error = 0;
    const UrSetup setup = ur_scene_setup(scene);
    return ur_uncertainty(&scene->design, &scene->learned, &setup);
}

static UrExpectedResponse *expect_pulses(float direct, float echo, bool is_reference,
                                         UrUncertainty uncertainty)
{
    g_autoptr(UrSignals) response = ur_signals_new(1, SIZE / 2, RATE);
    response->samples[DIRECT] = direct;
    response->samples[ECHO] = echo;
    if (uncertainty.highpass > 0) {
        const UrButterworth filter = ur_butterworth_highpass(2, uncertainty.highpass, RATE);
        ur_butterworth_apply(&filter, response->samples, response->length);
    }
    return ur_expected_response_new(response, &(UrDirectSound){DIRECT, direct, is_reference},
                                    &uncertainty, SIZE, NULL);
}

static double complex mean_after_delay(const UrExpectedResponse *room, size_t band, double delay)
{
    const size_t bin = room->bank.bins[band];
    return room->mean->values[bin] * cexp(2 * I * G_PI * (double)bin * delay / SIZE);
}

/* The decibels are of power, and they rise by 3 with each octave. */
static void test_unexplained_sound(void)
{
    g_autoptr(UrExpectedResponse) room = expect_pulses(
        2, 0, true, uncertainty_of("inversion.unexplained=-20 -17 -14 -11 -8 -5 -2 1"));
    for (size_t band = 0; band < room->bank.count; band++) {
        const double octaves = fmax(0, log2(ur_filter_bank_hz(&room->bank, band) / 62.5));
        const double variance = 4 * pow(10, (3 * octaves - 20) / 10);
        ur_assert_near(room->variance[0][band], variance, 1e-4);
        ur_assert_near(room->power[0][band], 4 + variance, 1e-4);
    }
}

static void test_trust_time(void)
{
    g_autoptr(UrExpectedResponse) room =
        expect_pulses(0, 1, true, uncertainty_of("inversion.trust-time=.2 .2 .2 .2 .2 .2 .2 .2"));
    for (size_t band = 3; band + 1 < room->bank.count; band++) {
        ur_assert_near(cabs(mean_after_delay(room, band, ECHO) - exp(-ECHO / (0.2 * RATE))), 0,
                       0.005);
        ur_assert_near(room->variance[0][band], 0, 1e-6);
    }
}

/* What has faded is no part of the room, so it does not join the variance either. */
static void test_faded_and_uncertain_echo(void)
{
    UrUncertainty uncertainty = uncertainty_of("inversion.trust-time=.2 .2 .2 .2 .2 .2 .2 .2");
    uncertainty.jitter = 1;
    g_autoptr(UrExpectedResponse) room = expect_pulses(0, 1, true, uncertainty);
    for (size_t band = 3; band + 1 < room->bank.count; band++)
        ur_assert_near(room->variance[0][band], exp(-2 * ECHO / (0.2 * RATE)), 0.01);
}

static void test_uncertain_direct_sound(void)
{
    const UrUncertainty errors = {.jitter = 6e-5, .speed_error = 0.02};
    const double sigma = hypot(errors.jitter, errors.speed_error * DIRECT / RATE);
    for (int is_reference = 0; is_reference < 2; is_reference++) {
        g_autoptr(UrExpectedResponse) room = expect_pulses(2, 0, is_reference, errors);
        for (size_t band = 1; band < room->bank.count; band++) {
            const double spread = 2 * G_PI * ur_filter_bank_hz(&room->bank, band) * sigma;
            const double kept = is_reference ? 1 : exp(-spread * spread / 2);
            ur_assert_near(cabs(mean_after_delay(room, band, DIRECT) - 2 * kept), 0, 1e-4);
            ur_assert_near(room->variance[0][band], 4 * (1 - kept * kept), 1e-4);
        }
    }
}

/* The high-pass belongs to the direct sound: none of its ringing passes for an echo. */
static void test_highpass(void)
{
    const UrButterworth filter = ur_butterworth_highpass(2, 150, RATE);
    UrUncertainty uncertainty = uncertainty_of("simulation.highpass=150");
    uncertainty.jitter = 1;
    g_autoptr(UrExpectedResponse) room = expect_pulses(1, 0, true, uncertainty);
    for (size_t band = 1; band < room->bank.count; band++) {
        const double gain =
            cabs(ur_butterworth_response(&filter, ur_filter_bank_hz(&room->bank, band), RATE));
        ur_assert_near(cabs(mean_after_delay(room, band, DIRECT) - gain), 0, 1e-3);
        ur_assert_near(room->variance[0][band], 0, 1e-6);
    }
}

enum { MICROPHONES = 2, SPEAKERS = 3 };
static const double gains[MICROPHONES][SPEAKERS] = {{0.4, -0.7, 1.5}, {0.9, 1.1, 0.3}};
static const size_t references[MICROPHONES] = {2, 1};
#define UNEXPLAINED 0.1
#define BETA 0.3

/* (ḠᴴḠ + P + βI) h = Ḡᴴ e by Gauss and Seidel's iteration, then brought to the reference's power.
 * β counts against the mean power of a loudspeaker's paths. */
static void wiener_filter(size_t input, double h[SPEAKERS])
{
    for (int step = 0; step < 300 * SPEAKERS; step++) {
        const int s = step % SPEAKERS;
        double right = gains[input][s], power = 0;
        for (int m = 0; m < MICROPHONES; m++) {
            power += gains[m][s] * gains[m][s];
            for (int other = 0; other < SPEAKERS; other++)
                right -= other == s ? 0 : gains[m][s] * gains[m][other] * h[other];
        }
        h[s] = right / (power * (1 + UNEXPLAINED) * (1 + BETA / MICROPHONES));
    }
    double mean = 0, variance = 0;
    for (int s = 0; s < SPEAKERS; s++) {
        mean += gains[input][s] * h[s];
        variance += UNEXPLAINED * pow(gains[input][s] * h[s], 2);
    }
    const double plain = (1 + UNEXPLAINED) * pow(gains[input][references[input]], 2);
    for (int s = 0; s < SPEAKERS; s++)
        h[s] *= sqrt(plain / (mean * mean + variance));
}

static void test_wiener_solution(void)
{
    g_autoptr(UrSignals) g = ur_signals_new_matrix(MICROPHONES, SPEAKERS, 1024, RATE);
    UrDirectSound direct[MICROPHONES * SPEAKERS];
    for (size_t m = 0; m < MICROPHONES; m++) {
        for (size_t s = 0; s < SPEAKERS; s++) {
            ur_signals_at(g, m, s)[0] = (float)gains[m][s];
            direct[ur_signals_index(g, m, s)] = (UrDirectSound){0, gains[m][s], s == references[m]};
        }
    }
    const UrUncertainty uncertainty =
        uncertainty_of("inversion.unexplained=-10 -10 -10 -10 -10 -10 -10 -10");
    const UrDesign design = {
        .mode = UR_MODE_MATRIX, .beta = BETA, .band = {NAN, NAN}, .max_boost_db = NAN};
    for (int overwrite = 0; overwrite < 2; overwrite++) {
        g_autoptr(UrExpectedResponse) room =
            ur_expected_response_new(g, direct, &uncertainty, 2048, NULL);
        g_autoptr(UrSpectra) spectra = ur_robust_solve(room, &design, overwrite);
        g_autoptr(UrSignals) filters = ur_spectra_into_signals(spectra);
        for (size_t input = 0; input < MICROPHONES; input++) {
            double h[SPEAKERS] = {0};
            wiener_filter(input, h);
            for (size_t s = 0; s < SPEAKERS; s++)
                ur_assert_near(ur_signals_at(filters, s, input)[0], h[s], 1e-4);
        }
    }
}

static void test_working_share(void)
{
    const double band[] = {200, 1000};
    for (int twelfths = 0; twelfths <= 5; twelfths++) {
        const double share = pow(cos(G_PI * MIN(twelfths, 4) / 8), 2);
        ur_assert_near(ur_working_share(band, 200 / exp2(twelfths / 12.0)), share, 1e-6);
        ur_assert_near(ur_working_share(band, 1000 * exp2(twelfths / 12.0)), share, 1e-6);
    }
}

/* With no echoes each pair has only its own direct sound, however uncertain that is. */
static void test_free_field_gives_plain_delays(void)
{
    g_autoptr(UrScene) scene = ur_test_room(3, 2, RATE);
    ur_test_assign(scene, "room.absorption=1", "simulation.highpass=0", "simulation.length=1024",
                   "inversion.method=robust", "inversion.band=300 1500",
                   "source.filter-frequencies=0 2000", "source.filter-gain=0 -9",
                   "source.filter-phase=0 -200");
    scene->design.position_error = 0.1;
    g_autoptr(UrPipeline) pipeline = ur_pipeline_new();
    g_autoptr(UrSignals) filters = ur_pipeline_filters(pipeline, scene, NULL, NULL);
    /* The source's phase is undone within the working band only. */
    static const double hz[] = {150, 500, 1200, 2500}, degrees[] = {0, 50, 120, 0};
    for (size_t pair = 0; pair < 6; pair++) {
        const double delay = scene->design.delay - ur_test_arrival(pair % 3, pair / 3);
        const float *filter = ur_signals_at(filters, pair % 3, pair / 3);
        for (size_t i = 0; i < G_N_ELEMENTS(hz); i++) {
            const double complex expected = cexp(I * G_PI * (degrees[i] / 180 - 2 * hz[i] * delay));
            ur_assert_near(
                cabs(ur_test_transform(filter, filters->length, hz[i] / RATE) - expected), 0, 0.01);
        }
    }
}

static void test_errors_in_seconds(void)
{
    g_autoptr(UrScene) scene = ur_test_room(1, 1, RATE);
    scene->design.position_error = 0.0343;
    scene->design.speed_error = 0.002;
    const UrSetup setup = ur_scene_setup(scene);
    const UrUncertainty uncertainty = ur_uncertainty(&scene->design, &scene->learned, &setup);
    /* σ is 0.1 ms at once, and 0.1 ms more, in quadrature, after 50 ms. */
    ur_assert_near(ur_coherence(&uncertainty, 1e4 / (2 * G_PI), 0), exp(-0.5), 1e-9);
    ur_assert_near(ur_coherence(&uncertainty, 1e4 / (2 * G_PI), 0.05), exp(-1), 1e-9);
}

int main(int argc, char **argv)
{
    ur_test_init(&argc, &argv);
    g_test_add_func("/robust-formula/errors-in-seconds", test_errors_in_seconds);
    g_test_add_func("/robust-formula/unexplained-sound", test_unexplained_sound);
    g_test_add_func("/robust-formula/trust-time", test_trust_time);
    g_test_add_func("/robust-formula/faded-and-uncertain-echo", test_faded_and_uncertain_echo);
    g_test_add_func("/robust-formula/uncertain-direct-sound", test_uncertain_direct_sound);
    g_test_add_func("/robust-formula/highpass", test_highpass);
    g_test_add_func("/robust-formula/wiener-solution", test_wiener_solution);
    g_test_add_func("/robust-formula/working-share", test_working_share);
    g_test_add_func("/robust-formula/free-field", test_free_field_gives_plain_delays);
    return g_test_run();
}
