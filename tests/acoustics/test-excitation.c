#include <math.h>
#include <string.h>

#include "acoustics/deconvolve.h"
#include "core/butterworth.h"
#include "io/resample.h"
#include "support/playing.h"

enum { RATE = 8000, LATENCY = 137, ROOM_LENGTH = 1200 };

/* Two microphones, with nothing outside the band that a sweep covers. */
static UrSignals *room_new(size_t latency)
{
    g_autoptr(UrSignals) noise = ur_test_white_noise(2, ROOM_LENGTH, RATE, 0.1);
    UrSignals *room = ur_signals_new(2, latency + ROOM_LENGTH, RATE);
    const UrButterworth band = ur_butterworth_bandpass(6, 200, 3000, RATE);
    for (size_t c = 0; c < 2; c++) {
        float *response = ur_signals_channel(room, c) + latency;
        for (size_t n = 0; n < ROOM_LENGTH; n++)
            response[n] =
                (float)(n == 24 * c) + ur_signals_channel(noise, c)[n] * expf(-(float)n / 100);
        ur_butterworth_apply(&band, response, ROOM_LENGTH);
    }
    return room;
}

static UrSignals *excitation_new(UrExcitationKind kind)
{
    UrExcitation settings = ur_excitation_default(kind);
    settings.rate = RATE;
    settings.high_hz = RATE / 2.0;
    settings.duration = 2;
    settings.silence = 0.5;
    settings.order = 12;
    return ur_excitation_generate(&settings);
}

static double deconvolution_error(const UrSignals *recording, const UrSignals *excitation,
                                  const UrSignals *room, UrExcitationKind kind)
{
    g_auto(UrDeconvolved) result = {0};
    g_assert_cmpint(ur_deconvolve(recording, excitation, NAN, NULL, NULL, &result), ==,
                    UR_DECONVOLVE_DONE);
    g_assert_cmpint(result.kind, ==, kind);
    g_assert_false(result.is_cut_short);
    g_autoptr(UrSignals) padded = ur_signals_new(2, result.responses->length, RATE);
    g_assert_cmpuint(padded->length, >=, room->length);
    for (size_t c = 0; c < 2; c++)
        memcpy(ur_signals_channel(padded, c), ur_signals_channel(room, c),
               room->length * sizeof(float));
    return ur_test_worst_error_db(result.responses, padded);
}

/* A sequence is maximal if its windows of `order` bits all differ. */
static void test_every_order_is_maximal(void)
{
    for (int order = UR_MIN_SEQUENCE_ORDER; order <= UR_MAX_SEQUENCE_ORDER; order++) {
        UrExcitation settings = ur_excitation_default(UR_EXCITATION_MLS);
        settings.order = order;
        settings.repeats = 1;
        g_autoptr(UrSignals) signal = ur_excitation_generate(&settings);
        const size_t period = ((size_t)1 << order) - 1;
        g_autofree bool *seen = g_new0(bool, period + 1);
        size_t window = 0, distinct = 0;
        for (size_t n = 0; n < period + (size_t)order - 1; n++) {
            window = (2 * window + (signal->samples[n % period] < 0)) & period;
            distinct += n + 1 >= (size_t)order && !seen[window];
            seen[window] |= n + 1 >= (size_t)order;
        }
        g_assert_cmpuint(distinct, ==, period);
    }
}

/* Half-way through, an exponential sweep is at the geometric mean of its ends. */
static void test_sweep_shape(void)
{
    g_autoptr(UrSignals) sweep = excitation_new(UR_EXCITATION_SWEEP);
    int crossings = 0;
    for (size_t n = RATE - 400; n < RATE + 400; n++)
        crossings += (sweep->samples[n] < 0) != (sweep->samples[n + 1] < 0);
    g_assert_cmpfloat_with_epsilon(crossings / 0.2, sqrt(20 * 4000), 6);
    g_assert_cmpfloat_with_epsilon(
        fabsf(sweep->samples[ur_peak_index(sweep->samples, sweep->length)]), 0.501, 0.001);
    g_assert_cmpfloat(ur_energy(sweep->samples + 2 * RATE, RATE / 2), ==, 0);
}

/* The second latency is longer than a period, and would make the response wrap. */
static void test_round_trip(void)
{
    const size_t latencies[] = {LATENCY, 2 * 4095 - 300};
    for (UrExcitationKind kind = 0; kind <= UR_EXCITATION_IRS; kind++)
        for (size_t i = 0; i < G_N_ELEMENTS(latencies); i++) {
            g_autoptr(UrSignals) room = room_new(latencies[i]);
            g_autoptr(UrSignals) excitation = excitation_new(kind);
            g_autoptr(UrSignals) recording = ur_test_filter_plainly(room, excitation);
            g_assert_cmpfloat(deconvolution_error(recording, excitation, room, kind), <, -75);
        }
}

static void test_recording_ends_with_sequence(void)
{
    for (UrExcitationKind kind = UR_EXCITATION_MLS; kind <= UR_EXCITATION_IRS; kind++) {
        g_autoptr(UrSignals) room = room_new(LATENCY);
        g_autoptr(UrSignals) excitation = excitation_new(kind);
        excitation->length -= 4095;
        g_autoptr(UrSignals) recording = ur_test_filter_plainly(room, excitation);
        recording->length = excitation->length;
        for (size_t n = 0; n < recording->length; n++)
            recording->samples[n] += 0.05F;
        g_assert_cmpfloat(deconvolution_error(recording, excitation, room, kind), <, -75);
    }
}

static void test_any_excitation(void)
{
    g_autoptr(UrSignals) room = room_new(LATENCY);
    g_autoptr(UrSignals) noise = ur_test_white_noise(1, 4 * 4095, RATE, 0.5);
    g_autoptr(UrSignals) recording = ur_test_filter_plainly(room, noise);
    g_autoptr(UrSignals) longer = ur_signals_new(2, recording->length + 100, RATE);
    for (size_t c = 0; c < 2; c++)
        memcpy(ur_signals_channel(longer, c), ur_signals_channel(recording, c),
               recording->length * sizeof(float));
    g_assert_cmpfloat(deconvolution_error(longer, noise, room, UR_EXCITATION_SWEEP), <, -60);
}

/* The point of a sweep and of an IRS: a loudspeaker's second harmonic stays out of the response. */
static void test_distortion(void)
{
    double errors[3];
    g_autoptr(UrSignals) room = room_new(LATENCY);
    for (UrExcitationKind kind = 0; kind <= UR_EXCITATION_IRS; kind++) {
        g_autoptr(UrSignals) excitation = excitation_new(kind);
        g_autoptr(UrSignals) played = excitation_new(kind);
        for (size_t n = 1; n < played->length; n++)
            played->samples[n] += 0.1F * excitation->samples[n] * excitation->samples[n - 1];
        g_autoptr(UrSignals) recording = ur_test_filter_plainly(room, played);
        errors[kind] = deconvolution_error(recording, excitation, room, kind);
    }
    g_assert_cmpfloat(errors[UR_EXCITATION_IRS], <, errors[UR_EXCITATION_MLS] - 20);
}

static void test_late_and_short_recording(void)
{
    g_autoptr(UrSignals) sweep = excitation_new(UR_EXCITATION_SWEEP);
    g_autoptr(UrSignals) padded = ur_signals_new(1, RATE + sweep->length, RATE);
    memcpy(padded->samples + RATE, sweep->samples, sweep->length * sizeof(float));
    sweep->length = 2 * RATE;
    g_auto(UrDeconvolved) result = {0};
    g_assert_cmpint(ur_deconvolve(sweep, padded, NAN, NULL, NULL, &result), ==, UR_DECONVOLVE_DONE);
    g_assert_cmpfloat_with_epsilon(result.added_delay, 1.01, 1e-9);
    g_assert_cmpfloat_with_epsilon(result.peak, 0.01, 1e-9);
    g_assert_true(result.is_cut_short);
}

static void test_commands(void)
{
    ur_test_expect_run(ur_test_cli("excite", "sweep", "-o", "sweep.wav", "--rate", "16000",
                                   "--duration", "1,5", "--to", "3900", "--silence", "0.5", NULL),
                       0, "");
    g_autoptr(UrSignals) sweep = ur_test_load_audio("sweep.wav");
    g_assert_cmpuint(sweep->length, ==, 32000);
    g_autoptr(UrSignals) played = ur_resample_audio(sweep, RATE, NULL);
    g_autoptr(UrSignals) room = room_new(LATENCY);
    g_autoptr(UrSignals) recording = ur_test_filter_plainly(room, played);
    ur_test_save_audio("recording.wav", recording);
    g_auto(UrTestRun) run = ur_test_cli("deconvolve", "recording.wav", "sweep.wav", "-o",
                                        "response.wav", "--duration", "0.15", NULL);
    ur_assert_contains(run.out, "resampled from 16000 Hz");
    g_autoptr(UrSignals) response = ur_test_load_audio("response.wav");
    g_assert_cmpuint(response->length, ==, 1200);
    g_assert_cmpfloat(ur_test_worst_error_db(response, room), <, -70);

    g_autoptr(UrSignals) silence = ur_signals_new(1, 100, RATE);
    ur_test_save_audio("silence.wav", silence);
    ur_test_expect_run(ur_test_cli("deconvolve", "silence.wav", "sweep.wav", "-o", "x.wav", NULL),
                       1, "recording is silent");
    ur_test_expect_run(
        ur_test_cli("deconvolve", "recording.wav", "sweep.wav", "-o", "sweep.wav", NULL), 1,
        "sweep.wav");
    ur_test_expect_run(ur_test_cli("excite", "chirp", "-o", "x.wav", NULL), 2, "sweep, mls or irs");
    ur_test_expect_run(ur_test_cli("excite", "mls", "--to", "99", "-o", "x.wav", NULL), 2,
                       "for a sweep");
    ur_test_expect_run(ur_test_cli("excite", "sweep", "--duration", "3000", "-o", "x.wav", NULL), 1,
                       "the limit is 174 s");
}

int main(int argc, char **argv)
{
    ur_test_init(&argc, &argv);
    g_test_add_func("/excitation/every-order-is-maximal", test_every_order_is_maximal);
    g_test_add_func("/excitation/sweep-shape", test_sweep_shape);
    g_test_add_func("/deconvolve/round-trip", test_round_trip);
    g_test_add_func("/deconvolve/recording-ends-with-sequence", test_recording_ends_with_sequence);
    g_test_add_func("/deconvolve/any-excitation", test_any_excitation);
    g_test_add_func("/deconvolve/distortion", test_distortion);
    g_test_add_func("/deconvolve/late-and-short-recording", test_late_and_short_recording);
    g_test_add_func("/deconvolve/commands", test_commands);
    return g_test_run();
}
