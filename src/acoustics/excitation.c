#include "acoustics/excitation.h"

#include <glib/gi18n.h>
#include <math.h>
#include <stdint.h>

#include "core/decibel.h"
#include "core/limits.h"
#include "core/number.h"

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

/* The samples left for the room to answer in. */
static double response_length(const UrExcitation *e)
{
    return e->kind == UR_EXCITATION_SWEEP ? round(e->silence * e->rate) : exp2(e->order) - 1;
}

static double sounding_length(const UrExcitation *e)
{
    if (e->kind == UR_EXCITATION_SWEEP)
        return round(e->duration * e->rate);
    return response_length(e) * e->repeats * (e->kind == UR_EXCITATION_IRS ? 2 : 1);
}

char *ur_excitation_summary(const UrExcitation *excitation)
{
    const double response = response_length(excitation) / excitation->rate;
    const double whole = sounding_length(excitation) / excitation->rate + response;
    return g_strdup_printf(_("The file lasts %s s, and measures a response of up to %s s."),
                           ur_number_fixed(whole, 2).text, ur_number_fixed(response, 2).text);
}

static UrSignals *new_silence(const UrExcitation *e, GError **error)
{
    const double length = sounding_length(e) + response_length(e);
    const int rate = e->rate;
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
    UrSignals *signal = new_silence(e, error);
    if (!signal)
        return NULL;
    const size_t length = (size_t)sounding_length(e);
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
    const size_t length = (size_t)sounding_length(e);
    UrSignals *signal = new_silence(e, error);
    if (!signal)
        return NULL;
    const float amplitude = (float)ur_amplitude_from_db(e->level_db);
    uint32_t state = 1;
    for (size_t n = 0; n < length; n++) {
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
