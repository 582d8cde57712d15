#include "playback/demo-sound.h"

#include "core/butterworth.h"
#include "core/random.h"

#define BEAT_S 0.22
enum { BEATS = 32, REST = -1, SEED = 1 };

/* Semitones above the A at 220 Hz. */
static const int tune[BEATS] = {
    0, REST, 7, 12, 10, REST, 7,  REST, 3,  5, 7,  REST, 0,    REST, REST, REST,
    0, REST, 7, 12, 15, REST, 14, REST, 10, 7, 12, REST, REST, REST, REST, REST,
};
static const char rhythm[BEATS + 1] = "x...x...x.x.x.......x..x..x.....";

/* A string that is plucked near one end, and damped before the next beat. */
static void add_pluck(float *samples, size_t length, int semitones, int rate)
{
    const double pitch = 220 * exp2(semitones / 12.0);
    for (int partial = 1; partial <= 40 && partial * pitch < 0.45 * rate; partial++) {
        const double amplitude = sin(partial * G_PI / 7) / partial;
        for (size_t n = 0; n < length; n++) {
            const double t = (double)n / rate,
                         damper = MIN(4 * (1 - (double)n / (double)length), 1);
            samples[n] += (float)(amplitude * damper * exp(-t * (10 + 2 * partial)) *
                                  sin(2 * G_PI * partial * pitch * t));
        }
    }
}

static void add_clap(float *samples, size_t length, GRand *random, int rate)
{
    for (size_t n = 0; n < length; n++)
        samples[n] = (float)(ur_random_normal(random) * exp(-(double)n / rate / 0.006));
    const UrButterworth colour = ur_butterworth_bandpass(1, 200, MIN(2500, 0.4 * rate), rate);
    ur_butterworth_apply(&colour, samples, length);
}

UrSignals *ur_demo_sound_new(UrDemoSound sound, int rate)
{
    const size_t beat = (size_t)(BEAT_S * rate);
    UrSignals *signal = ur_signals_new(1, BEATS * beat, rate);
    g_autoptr(GRand) random = g_rand_new_with_seed(SEED);
    for (size_t i = 0; i < BEATS; i++) {
        if (sound == UR_SOUND_PLUCKS && tune[i] != REST)
            add_pluck(signal->samples + i * beat, beat, tune[i], rate);
        if (sound == UR_SOUND_CLAPS && rhythm[i] == 'x')
            add_clap(signal->samples + i * beat, beat, random, rate);
    }
    return signal;
}
