#include "causal/footprint.h"

#include "causal/band-frame.h"

/* Whole spectra that one task works with, and those that a loudspeaker has besides its echoes. */
enum { WORK_SPECTRA = 14, SPEAKER_SPECTRA = 3 };
/* Echoes end with the ball's resolution, and the direct sound is short. */
#define SHORT_ROWS_S 0.05

static bool is_resolved(const UrFieldSetup *setup, UrListeningBall ball, double hz)
{
    return ur_ball_resolved(ball, ur_wavenumber(setup, hz)) > 0;
}

static size_t span_of(const UrFieldSetup *setup, const UrDesignBand *band, UrListeningBall ball,
                      size_t size)
{
    const double short_span = SHORT_ROWS_S * band->rate + UR_DESIGN_BAND_LEAD;
    return is_resolved(setup, ball, fmax(0, band->window[0])) ? size / band->decimation
                                                              : (size_t)short_span;
}

static size_t problem_bytes(const UrFieldSetup *setup, const UrCausalSettings *settings,
                            const UrDesignBand *band, size_t span)
{
    size_t players = 1;
    for (size_t s = 0; s < setup->speaker_count; s++)
        players += settings->roles[s].band[1] * 1.26 > band->crossover[0];
    players = MIN(players, MIN(setup->speaker_count, UR_MAX_PLAYERS));
    g_assert(players > 0);
    span = MIN(span, UR_MAX_MATRIX_VALUES / (players * (players + 1)));
    const size_t size = (span + MIN(span, settings->length / band->decimation)) * 5 / 4;
    /* Three triangular matrices, and some vectors. */
    return size * (3 * players * (players + 1) / 2 + 5 * players + 8) * sizeof(float complex);
}

UrCausalFootprint ur_causal_footprint(const UrFieldSetup *setup, const UrCausalSettings *settings,
                                      bool has_model, size_t recorded_pairs)
{
    const UrDesignBands bands = ur_design_bands(setup->rate);
    const size_t size =
        ur_design_bands_fft_size(&bands, setup->length + (size_t)(UR_RINGING_S * setup->rate));
    const size_t spectrum = size * sizeof(float), speakers = setup->speaker_count;
    size_t points = 0, rows = 0, most_rows = 0, spans[UR_MAX_DESIGN_BANDS] = {0};
    double model_hz = 400;
    for (size_t n = 0; n < setup->listener_count; n++) {
        const UrListeningBall ball = setup->listeners[n];
        const size_t own_points = ball.radius > 0 ? UR_MAX_BALL_POINTS : 1;
        const size_t own_rows = own_points + (setup->drift > 0 ? UR_DRIFT_TERMS : 0);
        points += own_points;
        most_rows = MAX(most_rows, own_rows);
        for (size_t b = 0; b < bands.count; b++) {
            const size_t span = span_of(setup, &bands.at[b], ball, size);
            rows += own_rows * span * speakers * sizeof(float complex);
            spans[b] = MAX(spans[b], span);
        }
        while (model_hz < (recorded_pairs > 0 ? UR_MODEL_TOP_HZ : setup->rate) &&
               is_resolved(setup, ball, model_hz))
            model_hz *= 1.26;
    }
    const size_t modelled =
        has_model ? (size_t)((double)spectrum * fmin(1, 4 * model_hz / setup->rate)) : 0;
    size_t design = 0;
    for (size_t b = 0; b < bands.count; b++)
        design = MAX(design, problem_bytes(setup, settings, &bands.at[b], spans[b]));
    design +=
        (2 * MIN(speakers, UR_MAX_PLAYERS) + 4) * spectrum + 8 * settings->length * sizeof(float);
    return (UrCausalFootprint){
        .shared = (recorded_pairs + 2 + UR_MAX_KEPT_DRAWS * speakers) * spectrum +
                  (recorded_pairs + points * speakers) * modelled,
        .field = (recorded_pairs + SPEAKER_SPECTRA * speakers) * spectrum +
                 recorded_pairs * modelled + rows +
                 setup->listener_count * speakers * sizeof(UrBallResponse),
        .work = MAX(design, (WORK_SPECTRA + 2 * most_rows) * spectrum),
    };
}
