#include "directions/response.h"

#include <string.h>

#include "core/fft.h"
#include "directions/late.h"
#include "directions/spectrum.h"

static UrPolynomial own_polynomial(const UrTransducer *transducer, int band)
{
    double coefficients[UR_POWERS] = {1};
    if (transducer->kind == UR_PATTERN_AMBISONIC)
        return ur_harmonic(transducer->channel);
    if (transducer->kind == UR_PATTERN_MEASURED)
        return transducer->measured->levels[transducer->channel * UR_BAND_COUNT + band];
    if (transducer->kind == UR_PATTERN_TWO_WAY)
        ur_two_way_coefficients(transducer->directivity_db[band], coefficients);
    else if (transducer->kind == UR_PATTERN_POLYNOMIAL)
        memcpy(coefficients, transducer->coefficients, sizeof coefficients);
    UrPolynomial polynomial = {UR_MAX_PATTERN_ORDER};
    for (int n = 0; n < UR_POWERS; n++)
        polynomial.at[n][0][0] = coefficients[n];
    return polynomial;
}

UrPolynomial ur_transducer_polynomial(const UrTransducer *transducer, int band)
{
    const UrPolynomial own = own_polynomial(transducer, band);
    return ur_polynomial_aimed(&own, transducer->aim);
}

static void multiply_by_bands(const UrTransducer *transducer, UrVector local, int rate, size_t size,
                              float complex *spectrum)
{
    double gains[UR_BAND_COUNT];
    for (int band = 0; band < UR_BAND_COUNT; band++)
        gains[band] = ur_two_way_gain(transducer->directivity_db[band], local.x);
    int below = 0;
    for (size_t k = 0; k < ur_fft_bins(size); k++) {
        const double hz = (double)k * rate / (double)size;
        while (below < UR_BAND_COUNT - 2 && hz > ur_band_centre_hz(below + 1))
            below++;
        const double share = hz < ur_band_centre_hz(below + 1) ? ur_crossover_gain(below, hz) : 0;
        spectrum[k] *= (float)(share * gains[below] + (1 - share) * gains[below + 1]);
    }
}

void ur_transducer_multiply(const UrTransducer *transducer, UrVector direction, int rate,
                            size_t size, float complex *spectrum)
{
    const UrAimFrame frame = ur_aim_frame(transducer->aim);
    const UrVector local = ur_frame_local(&frame, direction);
    if (transducer->kind == UR_PATTERN_MEASURED) {
        const UrBlend blend = ur_measured_blend(transducer->measured, local);
        const double delay = ur_measured_multiply(transducer->measured, transducer->channel, &blend,
                                                  rate, size, spectrum);
        ur_spectrum_delay(spectrum, size, delay * rate);
    } else if (transducer->kind == UR_PATTERN_TWO_WAY) {
        multiply_by_bands(transducer, local, rate, size, spectrum);
    } else if (transducer->kind != UR_PATTERN_OMNI) {
        const UrPolynomial polynomial = own_polynomial(transducer, 0);
        const float gain = (float)ur_polynomial_at(&polynomial, local);
        for (size_t k = 0; k < ur_fft_bins(size); k++)
            spectrum[k] *= gain;
    }
}

static UrDiffuseResponse diffuse_of_polynomial(const UrTransducer *transducer)
{
    if (transducer->kind == UR_PATTERN_OMNI)
        return (UrDiffuseResponse){1, {1}};
    const UrPolynomial polynomial = own_polynomial(transducer, 0);
    UrDiffuseResponse response = {0};
    double gains[UR_EVEN_DIRECTIONS];
    for (size_t i = 0; i < UR_EVEN_DIRECTIONS; i++) {
        gains[i] = ur_polynomial_at(&polynomial, ur_even_direction(i));
        response.power += gains[i] * gains[i] / UR_EVEN_DIRECTIONS;
    }
    for (int acn = 0; acn < UR_LATE_HARMONICS; acn++) {
        const UrPolynomial harmonic = ur_harmonic(acn);
        for (size_t i = 0; i < UR_EVEN_DIRECTIONS; i++)
            response.harmonics[acn] += gains[i] *
                                       ur_polynomial_at(&harmonic, ur_even_direction(i)) *
                                       (2 * ur_harmonic_order(acn) + 1) / UR_EVEN_DIRECTIONS;
    }
    return response;
}

static UrDiffuseResponse diffuse_of_measured(const UrTransducer *transducer, double hz)
{
    const UrSignals *late = transducer->measured->late;
    const size_t bins = ur_fft_bins(late->length);
    const double place = hz / late->rate * (double)late->length;
    const size_t bin = MIN((size_t)place, bins - 2);
    const double share = fmin(1, place - (double)bin);
    const UrDiffuseResponse *below =
        transducer->measured->diffuse + (size_t)transducer->channel * bins + bin;
    UrDiffuseResponse response = {(1 - share) * below[0].power + share * below[1].power};
    for (int acn = 0; acn < UR_LATE_HARMONICS; acn++)
        response.harmonics[acn] =
            (1 - share) * below[0].harmonics[acn] + share * below[1].harmonics[acn];
    return response;
}

void ur_transducer_diffuse(const UrTransducer *transducer, const double *hz, size_t count,
                           UrDiffuseResponse *responses)
{
    for (size_t n = 0; n < count; n++)
        responses[n] = transducer->kind == UR_PATTERN_MEASURED
                           ? diffuse_of_measured(transducer, hz[n])
                       : n == 0 ? diffuse_of_polynomial(transducer)
                                : responses[0];
}
