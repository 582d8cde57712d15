#include "causal/interpolate.h"

#include "causal/bins.h"
#include "causal/directed.h"
#include "core/buffer.h"
#include "core/octave-values.h"
#include "directions/response.h"

struct UrInterpolator {
    const UrSoundField *field;
    const UrSpeakerField *speaker;
    const UrModelTrust *trust;
    const float *drift_gain;   /* NULL in still air */
    size_t bands, bins, nodes; /* in which anything is resolved */
    double resolved[UR_MAX_TILE_BANDS];
    UrNeighbours neighbours;
    UrNeighbourMatrix *inverses; /* for each node */
    UrTransducer pattern;
    UrDiffuseResponse *heard; /* for each node; NULL if the neighbours hear as the pattern does */
    double
        loudness[UR_MAX_TILE_BANDS]; /* of its echoes, over those in the loudspeaker's echo_power */
};

typedef struct {
    double real[UR_MAX_NEIGHBOURS][UR_MAX_NODES], imaginary[UR_MAX_NEIGHBOURS][UR_MAX_NODES];
    double unknown[UR_MAX_NODES];
} Weights;

static UrKernel kernel_at(const UrInterpolator *self, size_t node)
{
    UrKernel kernel = self->field->kernels[node];
    kernel.level_share = self->heard ? 0 : kernel.level_share;
    return kernel;
}

static void find_loudness(UrInterpolator *self)
{
    const UrFieldSetup *setup = &self->field->observations->setup;
    const UrTiling *tiling = &self->field->observations->tiling;
    const bool is_recorded = self->speaker->is_recorded;
    double sums[UR_MAX_TILE_BANDS] = {0}, powers[UR_MAX_TILE_BANDS], count = 0;
    for (size_t n = 0; n < (is_recorded ? setup->microphone_count : setup->listener_count); n++) {
        if (is_recorded && !self->speaker->usable[n])
            continue;
        ur_diffuse_powers(
            tiling, is_recorded ? ur_microphone_pattern(setup, n) : &setup->listeners[n].pattern,
            powers);
        for (size_t b = 0; b < tiling->band_count; b++)
            sums[b] += powers[b];
        count++;
    }
    ur_diffuse_powers(tiling, &self->pattern, powers);
    for (size_t b = 0; b < tiling->band_count; b++)
        self->loudness[b] = powers[b] * count / fmax(sums[b], 1e-30);
}

UrInterpolator *ur_interpolator_new(const UrSoundField *field, size_t speaker, UrListeningBall ball,
                                    bool drifts)
{
    const UrObservations *observations = field->observations;
    const UrFieldSetup *setup = &observations->setup;
    const UrTiling *tiling = &observations->tiling;
    UrInterpolator *self = g_new0(UrInterpolator, 1);
    self->field = field;
    self->drift_gain = drifts ? field->drift_gain : NULL;
    self->speaker = &field->speakers[speaker];
    self->trust = self->speaker->is_recorded ? field->fitted_trust : field->stated_trust;
    const size_t most = self->speaker->is_recorded ? tiling->band_count : observations->model_bands;
    for (; self->bands < most; self->bands++) {
        const UrTileBand *band = &tiling->bands[self->bands];
        self->resolved[self->bands] = ur_ball_resolved(ball, ur_wavenumber(setup, band->hz));
        if (self->resolved[self->bands] == 0)
            break;
        self->bins = band->high + 1;
    }
    self->nodes = 1;
    while (self->nodes < observations->grid.count &&
           observations->grid.hz[self->nodes - 1] < (double)self->bins * tiling->bin_hz)
        self->nodes++;
    bool hear_alike = true;
    self->pattern = ball.pattern;
    self->neighbours = ur_informing_microphones(setup, self->speaker->usable, &ball, &hear_alike);
    if (!hear_alike) {
        self->heard = g_new(UrDiffuseResponse, self->nodes);
        ur_transducer_diffuse(&ball.pattern, observations->grid.hz, self->nodes, self->heard);
    }
    find_loudness(self);
    self->inverses = g_new(UrNeighbourMatrix, self->nodes);
    for (size_t node = 0; node < self->nodes; node++)
        ur_kriging_invert(kernel_at(self, node), &self->neighbours, &self->inverses[node]);
    return self;
}

void ur_interpolator_free(UrInterpolator *self)
{
    g_free(self->inverses);
    g_free(self->heard);
    g_free(self);
}

size_t ur_interpolator_bands(const UrInterpolator *self)
{
    return self->bands;
}

static void find_weights(const UrInterpolator *self, UrVector point, Weights *weights)
{
    const UrNeighbours *neighbours = &self->neighbours;
    const UrVector ear = ur_ear_position(&self->pattern, point);
    UrBearing bearings[UR_MAX_NEIGHBOURS];
    if (self->heard)
        ur_find_bearings(neighbours, point, self->pattern.aim, bearings);
    for (size_t node = 0; node < self->nodes; node++) {
        double real[UR_MAX_NEIGHBOURS] = {0};
        double complex turned[UR_MAX_NEIGHBOURS] = {0};
        const UrKernel kernel = kernel_at(self, node);
        weights->unknown[node] =
            self->heard ? ur_kriging_to_pattern(kernel, neighbours, &self->inverses[node], bearings,
                                                &self->heard[node], turned)
                        : ur_kriging_weights(kernel, neighbours, &self->inverses[node], ear, real);
        for (size_t n = 0; n < neighbours->count; n++) {
            weights->real[n][node] = real[n] + creal(turned[n]);
            weights->imaginary[n][node] = cimag(turned[n]);
        }
    }
}

/* Adds the guess from the recordings to `recorded`, and takes the same guess from the model's
 * values at the microphones out of `modelled`: what is left is what only the model knows. Sets the
 * share in each band that the microphones leave unknown. */
static void krige(const UrInterpolator *self, UrVector point, float complex *recorded,
                  float complex *modelled, double *unknown)
{
    const UrObservations *observations = self->field->observations;
    const UrLogGrid *grid = &observations->grid;
    const UrTiling *tiling = &observations->tiling;
    g_autofree Weights *weights = g_new0(Weights, 1);
    find_weights(self, point, weights);
    const UrBinRange range = ur_tiling_bins(tiling, self->bins);
    const size_t model_bins = modelled ? MIN(self->bins, observations->model_bins) : 0;
    ur_autobuffer float *by_bin = ur_buffer_new(self->bins, sizeof *by_bin);
    for (size_t n = 0; n < self->neighbours.count; n++) {
        const size_t microphone = self->neighbours.microphones[n];
        const float complex *echoes = self->speaker->echoes[microphone];
        const float complex *model_echoes = self->speaker->model_echoes[microphone];
        ur_log_grid_spread(grid, weights->real[n], range, by_bin);
        for (size_t k = 0; k < self->bins; k++)
            recorded[k] += by_bin[k] * echoes[k];
        for (size_t k = 0; k < model_bins; k++)
            modelled[k] -= by_bin[k] * model_echoes[k];
        if (!self->heard)
            continue;
        ur_log_grid_spread(grid, weights->imaginary[n], range, by_bin);
        for (size_t k = 0; k < self->bins; k++)
            recorded[k] += CMPLXF(0, by_bin[k]) * echoes[k];
        for (size_t k = 0; k < model_bins; k++)
            modelled[k] -= CMPLXF(0, by_bin[k]) * model_echoes[k];
    }
    ur_log_grid_spread(grid, weights->unknown, range, by_bin);
    for (size_t b = 0; b < self->bands; b++) {
        const UrTileBand *band = &tiling->bands[b];
        const size_t half_below = (band->low + band->centre) / 2;
        const size_t half_above = (band->centre + band->high) / 2;
        unknown[b] = (by_bin[half_below] + 2.0 * by_bin[band->centre] + by_bin[half_above]) / 4;
    }
}

/* The variance of the echoes that neither microphones nor model foretell. */
static void add_unknown(const UrInterpolator *self, UrVector point, const double *unknown,
                        double weight, UrTileMap *variance)
{
    const UrObservations *observations = self->field->observations;
    const UrTiling *tiling = &observations->tiling;
    const UrSpeakerField *speaker = self->speaker;
    const double distance = ur_observations_distance(observations, speaker->speaker, point);
    for (size_t b = 0; b < tiling->band_count; b++) {
        /* What the model lacks is stated against all its power, and is taken to come as its
         * echoes do. */
        double lacking = 0;
        const double echo_power = ur_tiling_band_power(tiling, &speaker->echo_power, b);
        if (!speaker->is_recorded && self->trust && echo_power > 0) {
            const double direct =
                ur_norm(speaker->direct[tiling->bands[b].centre]) / (distance * distance);
            lacking =
                (1 + direct / echo_power) *
                ur_between_octaves(observations->setup.model->unexplained, tiling->bands[b].hz);
        }
        for (size_t cell = 0; cell < tiling->cell_count; cell++) {
            const double explained = self->trust ? self->trust->explained.at[b][cell] : 0;
            const double share = b < self->bands ? unknown[b] * (1 - explained) : 1;
            variance->at[b][cell] += (float)(weight * self->loudness[b] * (share + lacking) *
                                             speaker->echo_power.at[b][cell]);
        }
    }
}

void ur_interpolate(const UrInterpolator *self, UrVector point, const float complex *simulated,
                    float complex *echoes, double weight, UrTileMap *variance)
{
    const UrSoundField *field = self->field;
    const UrTiling *tiling = &field->observations->tiling;
    ur_autobuffer float complex *recorded = ur_buffer_new0(self->bins, sizeof *recorded);
    ur_autobuffer float complex *modelled =
        simulated ? ur_speaker_field_model_echoes(self->speaker, point, &self->pattern, simulated)
                  : NULL;
    double unknown[UR_MAX_TILE_BANDS];
    krige(self, point, recorded, modelled, unknown);
    add_unknown(self, point, unknown, weight, variance);

    ur_autobuffer float complex *envelope = ur_buffer_new(tiling->widest, sizeof *envelope);
    ur_autobuffer float complex *other = ur_buffer_new(tiling->widest, sizeof *other);
    ur_autobuffer float complex *work = ur_buffer_new(tiling->widest, sizeof *work);
    for (size_t b = 0; b < self->bands; b++) {
        const UrTileBand *band = &tiling->bands[b];
        ur_tiling_analyse(tiling, b, recorded, envelope, work);
        if (modelled && b < field->observations->model_bands) {
            ur_tiling_analyse(tiling, b, modelled, other, work);
            const float *gain = self->trust->gain + band->offset;
            for (size_t n = 0; n < band->size; n++)
                envelope[n] += gain[n] * other[n];
        }
        const float resolved = (float)self->resolved[b];
        const float *drift = self->drift_gain ? self->drift_gain + band->offset : NULL;
        for (size_t n = 0; n < band->size; n++) {
            const float kept = drift ? resolved * drift[n] : resolved;
            other[n] = envelope[n] * sqrtf(fabsf(1 - kept * kept));
            envelope[n] *= kept;
        }
        ur_tiling_measure(tiling, b, other, other, weight, variance);
        ur_tiling_synthesise(tiling, b, envelope, echoes, work);
    }
}
