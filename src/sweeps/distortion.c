#include "sweeps/distortion.h"

#include "acoustics/band-envelope.h"
#include "acoustics/excerpt.h"

#define LONGEST_WINDOW_S 0.15
#define OVER_NOISE 4.0

enum { LAST_HARMONIC = 5 };

static UrSpectra *spectrum_at(const UrSignals *quotient, gint64 arrival, size_t length)
{
    g_autoptr(UrSignals) part = ur_excerpt(quotient, arrival - (gint64)length / 5, length);
    ur_fade_ends(part->samples, length, length / 8, length / 4);
    return ur_spectrum_new(part->samples, length, 4 * length, quotient->rate);
}

static double mean_power(const UrSpectra *spectrum, double low_hz, double high_hz)
{
    const double per_hz = (double)spectrum->size / spectrum->rate;
    const size_t from = (size_t)(low_hz * per_hz);
    const size_t to = MIN((size_t)(high_hz * per_hz) + 1, spectrum->bins);
    return ur_energy((const float *)(spectrum->values + from), 2 * (to - from)) /
           (double)(to - from);
}

void ur_measure_distortion(const UrSignals *quotient, gint64 peak, const UrSweepLaw *law,
                           double shares[UR_BAND_COUNT])
{
    const int rate = quotient->rate;
    const double apart = law->growth * log((double)LAST_HARMONIC / (LAST_HARMONIC - 1));
    const size_t length = (size_t)(MIN(apart, LONGEST_WINDOW_S) * rate) + 1;
    g_autoptr(UrSpectra) linear = spectrum_at(quotient, peak, length);
    g_autoptr(UrSpectra) noise = spectrum_at(quotient, peak - 3 * (gint64)length / 2, length);
    double sums[UR_BAND_COUNT] = {0};
    for (int order = 2; order <= LAST_HARMONIC && !law->is_linear; order++) {
        g_autoptr(UrSpectra) harmonic =
            spectrum_at(quotient, peak - llround(law->growth * log(order) * rate), length);
        for (int band = 0; band < UR_BAND_COUNT; band++) {
            const double centre = ur_band_centre_hz(band), low = centre / G_SQRT2;
            const double high = MIN(centre * G_SQRT2, law->high_hz / order);
            if (low < law->low_hz || high < centre || low * (double)length < rate)
                continue;
            const double power = mean_power(harmonic, order * low, order * high);
            const double floor = mean_power(noise, order * low, order * high);
            if (power > OVER_NOISE * floor)
                sums[band] += (power - floor) / mean_power(linear, low, high);
        }
    }
    for (int band = 0; band < UR_BAND_COUNT; band++)
        shares[band] = sums[band] > 0 ? sqrt(sums[band]) : NAN;
}
