#include "calibrate/fitted-band.h"

#include "core/bands.h"

/* The source's filter is not known below this. */
#define LOWEST_SCORED_HZ 40.0

/* Lower down, even a wrong room begins to predict the echoes. */
static const double tops_hz[] = {1000, 500};

bool ur_narrow_fitted_band(UrScene *scene)
{
    double *band = scene->calibration.band;
    const double low = fmax(band[0], 0);
    const double high =
        fmin(band[1], ur_band_centre_hz(ur_subband_count(scene->simulation.rate) - 1));
    for (size_t i = 0; i < G_N_ELEMENTS(tops_hz); i++)
        if (low < tops_hz[i] && 2 * tops_hz[i] <= high) {
            band[0] = low;
            band[1] = tops_hz[i];
            return true;
        }
    return false;
}

void ur_score_in_fitted_band(UrScene *scene)
{
    const double *fitted = scene->calibration.band;
    if (isnan(fitted[0]))
        return;
    double *scored = scene->scoring.band;
    const double low = fmax(fitted[0], LOWEST_SCORED_HZ);
    const bool overlap = scored[0] < fitted[1] && low < scored[1];
    scored[0] = overlap ? fmax(scored[0], low) : low;
    scored[1] = overlap ? fmin(scored[1], fitted[1]) : fitted[1];
}
