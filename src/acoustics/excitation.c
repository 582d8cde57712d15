#include "acoustics/excitation.h"

#include <glib/gi18n.h>
#include <math.h>
#include <stdint.h>

#include "core/decibel.h"
#include "core/limits.h"

#define FADE_IN_OCTAVES 0.5
#define FADE_OUT_OCTAVES (1.0 / 24)

/* The feedback of a Galois shift register that runs through every state but zero. */
static const uint32_t feedback[UR_MAX_SEQUENCE_ORDER + 1] = {
    [8] = 0xB8, 0x110,   0x240,   0x500,   0xE08,   0x1C80,   0x3802,   0x6000,
    0xD008,     0x12000, 0x20400, 0x72000, 0x90000, 0x140000, 0x300000,
};

UrExcitation ur_excitation_default(UrExcitationKind kind)
{
    return (UrExcitation){.kind = kind,
                          .rate = 48000,
                          .level_db = kind == UR_EXCITATION_SWEEP ? -6 : -12,
                          .duration = 10,
                          .low_hz = 20,
                          .high_hz = NAN,
                          .silence = 3,
                          .order = 17,
                          .repeats = 4};
}

static UrSignals *new_silence(double length, int rate, GError **error)
{
    if (length <= UR_MAX_LENGTH)
        return ur_signals_new(1, (size_t)length, rate);
    g_set_error(error, UR_ERROR, UR_ERROR_LIMIT,
                _("The excitation would last %.0f s; at this rate the limit is %d s."),
                length / rate, UR_MAX_LENGTH / rate);
    return NULL;
}

static double fade(double share)
{
    return share < 1 ? 0.5 - 0.5 * cos(G_PI * share) : 1;
}

static bool check_sweep(const UrExcitation *e, double high_hz, GError **error)
{
    if (!(e->low_hz > 0 && high_hz >= 2 * e->low_hz && high_hz <= e->rate / 2.0))
        return ur_fail(error, UR_ERROR_INVALID,
                       _("A sweep must rise by at least an octave, from above 0 Hz to at most "
                         "half the rate, %d Hz."),
                       e->rate / 2);
    if (!(e->duration >= 0.1 && e->silence >= 0))
        return ur_fail(error, UR_ERROR_INVALID, _("A sweep must last at least 0.1 s."));
    return true;
}

static UrSignals *generate_sweep(const UrExcitation *e, GError **error)
{
    const double high_hz = isnan(e->high_hz) ? MIN(22000, e->rate / 2.0) : e->high_hz;
    if (!check_sweep(e, high_hz, error))
        return NULL;
    UrSignals *signal = new_silence(round((e->duration + e->silence) * e->rate), e->rate, error);
    if (!signal)
        return NULL;
    const size_t length = (size_t)round(e->duration * e->rate);
    const double octaves = log2(high_hz / e->low_hz), amplitude = ur_amplitude_from_db(e->level_db);
    const double phase_scale = 2 * G_PI * e->low_hz * e->duration / (octaves * G_LN2);
    for (size_t n = 0; n < length; n++) {
        const double octave = octaves * (double)n / (double)length;
        const double gain =
            fade(octave / FADE_IN_OCTAVES) * fade((octaves - octave) / FADE_OUT_OCTAVES);
        signal->samples[n] = (float)(amplitude * gain * sin(phase_scale * (exp2(octave) - 1)));
    }
    return signal;
}

static UrSignals *generate_sequence(const UrExcitation *e, GError **error)
{
    if (e->order < UR_MIN_SEQUENCE_ORDER || e->order > UR_MAX_SEQUENCE_ORDER || e->repeats < 1) {
        g_set_error(error, UR_ERROR, UR_ERROR_INVALID,
                    _("A sequence needs an order from %d to %d, and at least one period."),
                    UR_MIN_SEQUENCE_ORDER, UR_MAX_SEQUENCE_ORDER);
        return NULL;
    }
    const bool alternates = e->kind == UR_EXCITATION_IRS;
    const double period = exp2(e->order) - 1, length = period * e->repeats * (alternates ? 2 : 1);
    UrSignals *signal = new_silence(length + period, e->rate, error);
    if (!signal)
        return NULL;
    const float amplitude = (float)ur_amplitude_from_db(e->level_db);
    uint32_t state = 1;
    for (size_t n = 0; n < (size_t)length; n++) {
        const bool bit = state & 1;
        state = (state >> 1) ^ (bit ? feedback[e->order] : 0);
        signal->samples[n] = bit != (alternates && n % 2) ? -amplitude : amplitude;
    }
    return signal;
}

UrSignals *ur_excitation_generate(const UrExcitation *excitation, GError **error)
{
    g_assert(excitation->rate >= UR_MIN_RATE_HZ && excitation->rate <= UR_MAX_RATE_HZ);
    return excitation->kind == UR_EXCITATION_SWEEP ? generate_sweep(excitation, error)
                                                   : generate_sequence(excitation, error);
}
