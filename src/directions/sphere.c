#include "directions/sphere.h"

#include <string.h>

#include "core/fft.h"
#include "directions/spectrum.h"

enum { RINGS = 37 }; /* about the axis through the ears, 5° apart */

/* The response has died away this long after sound passes the centre. */
#define RINGING_S 0.003

static double ring_angle(size_t ring)
{
    return G_PI * (double)ring / (RINGS - 1);
}

static size_t ring_size(size_t ring)
{
    return (size_t)fmax(1, round(2 * (RINGS - 1) * sin(ring_angle(ring))));
}

/* Rayleigh's series for the pressure at each ring, of a wave that comes from the first. `ka` is
 * the wavenumber times the radius. */
static void sum_series(double ka, double complex pressures[RINGS])
{
    double cosines[RINGS], legendre[RINGS], legendre_below[RINGS] = {0};
    for (size_t ring = 0; ring < RINGS; ring++) {
        cosines[ring] = cos(ring_angle(ring));
        legendre[ring] = 1;
        pressures[ring] = 0;
    }
    double complex hankel_below = cexp(-I * ka) / ka, hankel = I * hankel_below, turn = -I;
    for (int m = 0; m < ka + 4 * cbrt(ka) + 6; m++) {
        const double complex slope = hankel_below - (m + 1) / ka * hankel;
        const double complex term = turn * (2 * m + 1) / (ka * ka * slope);
        for (size_t ring = 0; ring < RINGS; ring++) {
            pressures[ring] += term * legendre[ring];
            const double next =
                ((2 * m + 1) * cosines[ring] * legendre[ring] - m * legendre_below[ring]) / (m + 1);
            legendre_below[ring] = legendre[ring];
            legendre[ring] = next;
        }
        const double complex next = (2 * m + 1) / ka * hankel - hankel_below;
        hankel_below = hankel;
        hankel = next;
        turn *= I;
    }
}

/* One channel for each ring, with time 0 at sample `centre`. */
static UrSignals *ring_responses(int rate, size_t centre)
{
    const size_t size = ur_fft_good_size(2 * centre + (size_t)(RINGING_S * rate));
    const size_t bins = ur_fft_bins(size), stride = ur_buffer_stride(bins, sizeof(float complex));
    ur_autobuffer float complex *spectra = ur_buffer_new(RINGS * stride, sizeof *spectra);
    for (size_t k = 0; k < bins; k++) {
        const double hz = fmax((double)k * rate / (double)size, 0.001);
        double complex pressures[RINGS];
        sum_series(2 * G_PI * hz / UR_SPHERE_SPEED * UR_HEAD_RADIUS_M, pressures);
        for (size_t ring = 0; ring < RINGS; ring++)
            spectra[ring * stride + k] = (float complex)pressures[ring];
    }
    UrSignals *responses = ur_signals_new_unset(RINGS, size, rate);
    for (size_t ring = 0; ring < RINGS; ring++) {
        float complex *spectrum = spectra + ring * stride;
        ur_spectrum_taper(spectrum, size);
        ur_spectrum_delay(spectrum, size, (double)centre);
        ur_fft_inverse_scaled(size, spectrum, 1 / (float)size, ur_signals_channel(responses, ring));
    }
    return responses;
}

UrMeasuredPattern *ur_sphere_pattern_new(int rate)
{
    const size_t centre = UR_TAPER_RINGING + (size_t)(UR_HEAD_RADIUS_M / UR_SPHERE_SPEED * rate);
    g_autoptr(UrSignals) rings = ring_responses(rate, centre);
    size_t count = 0;
    for (size_t ring = 0; ring < RINGS; ring++)
        count += ring_size(ring);
    g_autofree UrVector *directions = g_new(UrVector, count);
    g_autoptr(UrSignals) responses = ur_signals_new_matrix_unset(count, 2, rings->length, rate);
    for (size_t ring = 0, index = 0; ring < RINGS; ring++) {
        const double radius = sin(ring_angle(ring));
        for (size_t n = 0; n < ring_size(ring); n++, index++) {
            const double around = 2 * G_PI * (double)n / (double)ring_size(ring);
            directions[index] =
                (UrVector){{radius * cos(around), cos(ring_angle(ring)), radius * sin(around)}};
            for (size_t ear = 0; ear < 2; ear++)
                memcpy(ur_signals_at(responses, index, ear),
                       ur_signals_channel(rings, ear == 0 ? ring : RINGS - 1 - ring),
                       rings->length * sizeof(float));
        }
    }
    return ur_measured_pattern_new(
        &(UrMeasuredSource){directions, responses, NULL, (double)centre, true, UR_LATE_PHASES});
}
