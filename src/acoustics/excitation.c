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

const char *const ur_excitation_words[UR_EXCITATION_COUNT] = {"sweep", "mls", "irs"};

UrExcitation ur_excitation_default(UrExcitationKind kind)
{
    return (UrExcitation){.kind = kind,
                          .rate = 48000,
                          .level_db = kind == UR_EXCITATION_SWEEP ? -6 : -12,
                          .duration = 10,
                          .low_hz = 20,
                          .high_hz = 22000,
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

static bool check_sweep(const UrExcitation *e, GError **error)
{
    if (!(e->low_hz > 0 && e->high_hz >= 2 * e->low_hz && e->high_hz <= e->rate / 2.0))
        return ur_fail(
            error, UR_ERROR_INVALID,
            _("A sweep must rise by at least an octave, to at most half the rate: %d Hz."),
            e->rate / 2);
    if (!(e->duration >= 0.1 && e->silence >= 0))
        return ur_fail(error, UR_ERROR_INVALID, _("A sweep must last at least 0.1 s."));
    return true;
}

bool ur_excitation_check(const UrExcitation *excitation, GError **error)
{
    const int rate = excitation->rate;
    g_assert(rate >= UR_MIN_RATE_HZ && rate <= UR_MAX_RATE_HZ);
    g_assert(excitation->order >= UR_MIN_SEQUENCE_ORDER &&
             excitation->order <= UR_MAX_SEQUENCE_ORDER);
    if (excitation->kind == UR_EXCITATION_SWEEP && !check_sweep(excitation, error))
        return false;
    const double length = sounding_length(excitation) + response_length(excitation);
    return length <= UR_MAX_LENGTH ||
           ur_fail(error, UR_ERROR_LIMIT,
                   _("The excitation would last %.0f s; at this rate the limit is %d s."),
                   length / rate, UR_MAX_LENGTH / rate);
}

static double fade(double share)
{
    return share < 1 ? 0.5 - 0.5 * cos(G_PI * share) : 1;
}

static void write_sweep(const UrExcitation *e, float *samples, size_t length)
{
    const double octaves = log2(e->high_hz / e->low_hz),
                 amplitude = ur_amplitude_from_db(e->level_db);
    const double phase_scale = 2 * G_PI * e->low_hz * e->duration / (octaves * G_LN2);
    for (size_t n = 0; n < length; n++) {
        const double octave = octaves * (double)n / (double)length;
        const double gain =
            fade(octave / FADE_IN_OCTAVES) * fade((octaves - octave) / FADE_OUT_OCTAVES);
        samples[n] = (float)(amplitude * gain * sin(phase_scale * (exp2(octave) - 1)));
    }
}

static void write_sequence(const UrExcitation *e, float *samples, size_t length)
{
    const float amplitude = (float)ur_amplitude_from_db(e->level_db);
    uint32_t state = 1;
    for (size_t n = 0; n < length; n++) {
        const bool bit = state & 1;
        state = (state >> 1) ^ (bit ? feedback[e->order] : 0);
        samples[n] = bit != (e->kind == UR_EXCITATION_IRS && n % 2) ? -amplitude : amplitude;
    }
}

UrSignals *ur_excitation_generate(const UrExcitation *excitation, GError **error)
{
    if (!ur_excitation_check(excitation, error))
        return NULL;
    const size_t length = (size_t)sounding_length(excitation);
    UrSignals *signal =
        ur_signals_new(1, length + (size_t)response_length(excitation), excitation->rate);
    if (excitation->kind == UR_EXCITATION_SWEEP)
        write_sweep(excitation, signal->samples, length);
    else
        write_sequence(excitation, signal->samples, length);
    return signal;
}
