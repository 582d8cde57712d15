#include "support/swept-room.h"

#include "acoustics/excerpt.h"
#include "core/fft.h"
#include "support/support.h"
#include "wording/sweeps.h"

enum { RATE = UR_TEST_SWEEP_RATE };

UrSignals *ur_test_sweep(UrTestSweep sweep)
{
    const double rate = RATE * (1 + 1e-6 * sweep.ppm);
    const double growth = sweep.seconds / log(sweep.high_hz / sweep.low_hz);
    const double hz_per_second = (sweep.high_hz - sweep.low_hz) / sweep.seconds;
    UrSignals *signal = ur_signals_new(1, (size_t)(sweep.seconds * rate), RATE);
    for (size_t n = 0; n < signal->length; n++) {
        const double t = (double)n / rate;
        const double cycles = sweep.is_linear ? t * (sweep.low_hz + hz_per_second * t / 2)
                                              : sweep.low_hz * growth * expm1(t / growth);
        const double fade = fmin(fmin(t, sweep.seconds - t) / 0.005, 1);
        signal->samples[n] = (float)(0.5 * fade * sin(2 * G_PI * cycles));
    }
    return signal;
}

UrSignals *ur_test_decay(guint32 seed)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(seed);
    UrSignals *room = ur_signals_new(1, RATE / 2, RATE);
    for (size_t n = 0; n < room->length; n++)
        room->samples[n] =
            (float)(g_rand_double_range(random, -0.025, 0.025) * pow(1e-3, (double)n / RATE / 0.4));
    room->samples[0] = 0.3F;
    return room;
}

UrSignals *ur_test_tape(double seconds)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(99);
    UrSignals *tape = ur_signals_new(1, ur_test_samples(seconds), RATE);
    for (size_t n = 0; n < tape->length; n++)
        tape->samples[n] = (float)g_rand_double_range(random, -1e-4, 1e-4);
    return tape;
}

void ur_test_sound(UrSignals *tape, const UrSignals *played, const UrSignals *room, size_t at)
{
    const size_t taps = room ? room->length : 1, length = played->length + taps - 1;
    g_autofree float *heard = g_new(float, length);
    ur_convolve(played->samples, played->length, room ? room->samples : (float[]){1}, taps, heard);
    for (size_t n = 0; n < length && at + n < tape->length; n++)
        tape->samples[at + n] += heard[n];
}

UrSignals *ur_test_two_channels(const UrSignals *first, const UrSignals *second)
{
    UrSignals *both = ur_signals_new(2, MAX(first->length, second->length), RATE);
    memcpy(ur_signals_channel(both, 0), first->samples, first->length * sizeof(float));
    memcpy(ur_signals_channel(both, 1), second->samples, second->length * sizeof(float));
    return both;
}

UrSweepResponses ur_test_responses(const UrSignals *recording, const UrSignals *excitation,
                                   double lead)
{
    UrSweepOptions options = UR_SWEEP_OPTIONS_DEFAULT;
    options.lead = lead;
    UrSweepResponses result;
    g_assert_cmpint(ur_sweep_responses(recording, excitation, &options, &result), ==,
                    UR_DECONVOLVE_DONE);
    return result;
}

double ur_test_room_error_db(const UrSignals *response, size_t at, const UrSignals *room)
{
    const gint64 ahead = RATE / 20;
    g_autoptr(UrSignals) got = ur_excerpt(response, (gint64)at - ahead, room->length);
    g_autoptr(UrSignals) wanted = ur_excerpt(room, -ahead, room->length);
    const UrButterworth band = ur_butterworth_bandpass(4, 100, 4000, RATE);
    ur_butterworth_apply(&band, got->samples, got->length);
    ur_butterworth_apply(&band, wanted->samples, wanted->length);
    return ur_test_error_db(got->samples, wanted->samples, got->length);
}

char *ur_test_sweep_warnings(const UrSweepResponses *result)
{
    g_autoptr(GStrvBuilder) notes = g_strv_builder_new();
    g_autoptr(GStrvBuilder) warnings = g_strv_builder_new();
    ur_describe_sweeps(result, notes, warnings);
    for (size_t i = 0; i < result->count; i++)
        ur_describe_sweep(result, i, notes, warnings);
    g_auto(GStrv) lines = g_strv_builder_end(warnings);
    return g_strjoinv("\n", lines);
}
