#include "acoustics/excitation.h"

#include <math.h>
#include <stdint.h>

#include "core/decibel.h"
#include "core/limits.h"

#define FADE_IN_OCTAVES 0.5
#define FADE_OUT_OCTAVES (1.0 / 24)

/* By order, the taps of a Galois linear-feedback shift register of maximal period. */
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

double ur_excitation_silence(const UrExcitation *excitation)
{
    return excitation->kind == UR_EXCITATION_SWEEP ? round(excitation->silence * excitation->rate)
                                                   : exp2(excitation->order) - 1;
}

static double sounding_length(const UrExcitation *e)
{
    if (e->kind == UR_EXCITATION_SWEEP)
        return round(e->duration * e->rate);
    return ur_excitation_silence(e) * e->repeats * (e->kind == UR_EXCITATION_IRS ? 2 : 1);
}

double ur_excitation_length(const UrExcitation *excitation)
{
    return sounding_length(excitation) + ur_excitation_silence(excitation);
}

UrExcitationStatus ur_excitation_status(const UrExcitation *excitation)
{
    const UrExcitation *e = excitation;
    g_assert(e->rate >= UR_MIN_RATE_HZ && e->rate <= UR_MAX_RATE_HZ);
    g_assert(e->order >= UR_MIN_SEQUENCE_ORDER && e->order <= UR_MAX_SEQUENCE_ORDER);
    const bool is_sweep = e->kind == UR_EXCITATION_SWEEP;
    if (is_sweep && !(e->low_hz > 0 && e->high_hz >= 2 * e->low_hz && e->high_hz <= e->rate / 2.0))
        return UR_EXCITATION_BAD_BAND;
    if (is_sweep && !(e->duration >= 0.1 && e->silence >= 0))
        return UR_EXCITATION_TOO_SHORT;
    return ur_excitation_length(e) <= UR_MAX_LENGTH ? UR_EXCITATION_VALID : UR_EXCITATION_TOO_LONG;
}

static double fade(double share)
{
    return share < 1 ? 0.5 - 0.5 * cos(G_PI * share) : 1;
}

/* The exponential sine sweep of Farina (2000), with raised-cosine fades. */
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

UrSignals *ur_excitation_generate(const UrExcitation *excitation)
{
    g_assert(ur_excitation_status(excitation) == UR_EXCITATION_VALID);
    const size_t length = (size_t)sounding_length(excitation);
    UrSignals *signal =
        ur_signals_new(1, (size_t)ur_excitation_length(excitation), excitation->rate);
    if (excitation->kind == UR_EXCITATION_SWEEP)
        write_sweep(excitation, signal->samples, length);
    else
        write_sequence(excitation, signal->samples, length);
    return signal;
}
