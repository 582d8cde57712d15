/* Synthetic raw recordings, for the tests of the dialogs that meet them. */
#pragma once

#include "acoustics/excitation.h"
#include "core/fft.h"
#include "support/recording.h"

static inline UrSignals *ur_test_short_sweep(void)
{
    return ur_excitation_generate(&(UrExcitation){UR_EXCITATION_SWEEP, 16000, -12, .duration = 2,
                                                  .low_hz = 30, .high_hz = 7000, .silence = 1,
                                                  .order = UR_MIN_SEQUENCE_ORDER, .repeats = 1});
}

/* The sweep in a room, clipped at `ceiling` times its peak. Returns the path. */
static inline const char *ur_test_record_sweep(const char *name, const UrSignals *sweep,
                                               guint32 seed, float ceiling)
{
    g_autoptr(UrSignals) room = ur_signals_new(1, (size_t)sweep->rate / 2, sweep->rate);
    ur_test_add_response(room, 0, 0.1, 0.5, seed);
    g_autoptr(UrSignals) heard = ur_signals_new(1, sweep->length + room->length - 1, sweep->rate);
    ur_convolve(sweep->samples, sweep->length, room->samples, room->length, heard->samples);
    ur_test_add_noise(heard, 1e-5, seed);
    const float limit =
        ceiling * fabsf(heard->samples[ur_peak_index(heard->samples, heard->length)]);
    for (size_t n = 0; n < heard->length; n++)
        heard->samples[n] = CLAMP(heard->samples[n], -limit, limit);
    return ur_test_save(name, heard);
}
