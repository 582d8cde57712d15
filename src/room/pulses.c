#include "room/pulses.h"

#include <math.h>
#include <pthread.h>

#include "core/buffer.h"
#include "core/fft.h"

/* Kaiser's β for each pulse. The last puts the first alias of the grid's band on the edge of
 * the window's main lobe. */
static const double FINISHED_BETA = 8, FINE_BETA = 11.5;
static const double GATHER_BETA = G_PI * UR_GATHER_WIDTH * (1 - UR_GRID_BAND / 2);

static double bessel_i0(double x)
{
    double sum = 1, term = 1;
    for (int k = 1; term > 1e-12 * sum; k++) {
        term *= x * x / (4 * k * k);
        sum += term;
    }
    return sum;
}

/* Not normalised; x runs from -1 to 1. */
static double kaiser(double x, double beta)
{
    return bessel_i0(beta * sqrt(1 - x * x));
}

static double sinc(double x)
{
    return x == 0 ? 1 : sin(G_PI * x) / (G_PI * x);
}

/* `half` holds an even pulse from its centre out, UR_PHASES values a cell. Each row is scaled to
 * sum to one, so that the large DC offset of a dense response leaves no ripple. */
static UrShape tabulate(int width, const double *half)
{
    const UrShape shape = {width, ur_buffer_new0((UR_PHASES + 1) * 2 * width, sizeof(float))};
    for (int phase = 0; phase <= UR_PHASES; phase++) {
        const int start = (1 - width / 2) * UR_PHASES - phase;
        double sum = 0;
        for (int j = 0; j < width; j++)
            sum += half[abs(start + j * UR_PHASES)];
        float *row = shape.rows + phase * 2 * width;
        for (int j = 0; j < width; j++) {
            row[j] = (float)(half[abs(start + j * UR_PHASES)] / sum);
            if (phase > 0)
                row[j - width] = row[j] - row[j - 2 * width];
        }
    }
    return shape;
}

/* A Kaiser window, times a sinc of this bandwidth. */
static UrShape windowed_shape(int width, double beta, double bandwidth)
{
    const int last = width / 2 * UR_PHASES;
    g_autofree double *half = g_new(double, last + 1);
    for (int n = 0; n <= last; n++)
        half[n] = kaiser((double)n / last, beta) * sinc(bandwidth * n / UR_PHASES);
    return tabulate(width, half);
}

/* The gather window's spectrum, not normalised, at `omega` radians a cell. */
static double gather_spectrum(double omega)
{
    const double q = sqrt(pow(GATHER_BETA, 2) - pow(omega * UR_GATHER_WIDTH / 2, 2));
    return sinh(q) / q;
}

/* Designed by its spectrum, which fades out between the grid's band and its first alias. */
static UrShape list_shape(void)
{
    enum { SIZE = UR_LIST_WIDTH * UR_PHASES };
    const double stop = G_PI * (2 - UR_GRID_BAND), fade = (stop - G_PI) / 3.1;
    ur_autobuffer double complex *spectrum = ur_buffer_new0(SIZE, sizeof *spectrum);
    ur_autobuffer double complex *pulse = ur_buffer_new(SIZE, sizeof *pulse);
    for (int k = 0; 2 * G_PI * k / UR_LIST_WIDTH < stop; k++) {
        const double omega = 2 * G_PI * k / UR_LIST_WIDTH;
        spectrum[k] = erfc((omega - G_PI) / fade) / cbrt(gather_spectrum(omega));
        spectrum[(SIZE - k) % SIZE] = spectrum[k];
    }
    ur_fft_complex_double(SIZE, +1, spectrum, pulse);
    g_autofree double *half = g_new(double, SIZE / 2 + 1);
    for (int n = 0; n <= SIZE / 2; n++)
        half[n] = creal(pulse[n]);
    return tabulate(UR_LIST_WIDTH, half);
}

/* Like the rows of a shape, the taps sum to one. */
static void make_halving(float *taps)
{
    double values[2 * UR_PULSE_REACH], sum = 0;
    for (int j = 0; j < 2 * UR_PULSE_REACH; j++) {
        const double x = j + 0.5 - UR_PULSE_REACH;
        values[j] = sinc(x) * kaiser(x / UR_PULSE_REACH, FINISHED_BETA);
        sum += values[j];
    }
    for (int j = 0; j < 2 * UR_PULSE_REACH; j++)
        taps[j] = (float)(values[j] / sum);
}

static UrPulses pulses;

static void make_pulses(void)
{
    pulses.fine = windowed_shape(UR_FINE_WIDTH, FINE_BETA, 1);
    pulses.gather = windowed_shape(UR_GATHER_WIDTH, GATHER_BETA, 0);
    pulses.list = list_shape();
    make_halving(pulses.halving);
}

const UrPulses *ur_pulses(void)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, make_pulses);
    return &pulses;
}

void ur_halve_rate(const float *fine, size_t count, float *samples)
{
    enum { BLOCK = 2048, TAPS = 2 * UR_PULSE_REACH };
    const float *taps = ur_pulses()->halving;
    /* This is a half-band filter: every second tap but the centre is zero. */
    for (size_t start = 0; start < count; start += BLOCK) {
        const size_t length = MIN(BLOCK, count - start);
        float between[BLOCK + TAPS];
        for (size_t n = 0; n < length + TAPS; n++)
            between[n] = fine[2 * (start + n) + 1];
        for (size_t n = start; n < start + length; n++)
            samples[n] = fine[2 * n + UR_FINE_MARGIN];
        ur_kernels()->filter(taps, TAPS, between, length, samples + start);
    }
}
