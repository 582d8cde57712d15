#include "causal/ball-response.h"

#include <string.h>

#include "causal/bins.h"
#include "causal/directed.h"
#include "causal/interpolate.h"
#include "core/buffer.h"

/* A response is cut off where what follows is this small beside the whole, or beside the variance
 * that comes after the early part. */
#define NEGLIGIBLE_SHARE 2e-5
#define NEGLIGIBLE_VARIANCE 0.003
/* After the direct sound. */
#define EARLY_S 0.035

typedef struct {
    const UrSoundField *field;
    UrBallResponse *response;
    UrTileMap variance;
    float *power, *echo_power; /* of the mean, in each bin */
} Job;

static void add_row(Job *job, size_t row, const float complex *spectrum, float weight)
{
    const UrObservations *observations = job->field->observations;
    for (size_t k = 0; k < observations->tiling.bins; k++)
        job->power[k] += weight * ur_norm(spectrum[k]);
    for (size_t b = 0; b < observations->subbands.count; b++) {
        const UrBandRows *rows = &job->response->subbands[b];
        ur_design_band_cut(&observations->subbands.at[b], observations->tiling.size, spectrum,
                           rows->samples + row * rows->span);
    }
}

/* With a phase error θx, x being standard normal, term n is the mean times θⁿ / √n!. */
static void add_drift_rows(Job *job, const float complex *mean_echoes, size_t bands)
{
    const UrTiling *tiling = &job->field->observations->tiling;
    ur_autobuffer float complex *terms =
        ur_buffer_new0(UR_DRIFT_TERMS * tiling->bins, sizeof *terms);
    ur_autobuffer float complex *envelope = ur_buffer_new(tiling->widest, sizeof *envelope);
    ur_autobuffer float complex *work = ur_buffer_new(tiling->widest, sizeof *work);
    for (size_t b = 0; b < bands; b++) {
        const UrTileBand *band = &tiling->bands[b];
        const float *phase = job->field->drift_phase + band->offset;
        ur_tiling_analyse(tiling, b, mean_echoes, envelope, work);
        for (size_t term = 0; term < UR_DRIFT_TERMS; term++) {
            const float scale = 1 / sqrtf((float)term + 1);
            for (size_t n = 0; n < band->size; n++)
                envelope[n] *= scale * phase[n];
            ur_tiling_measure(tiling, b, envelope, envelope, -1, &job->variance);
            ur_tiling_synthesise(tiling, b, envelope, terms + term * tiling->bins, work);
        }
    }
    for (size_t term = 0; term < UR_DRIFT_TERMS; term++)
        add_row(job, job->response->points + term, terms + term * tiling->bins, 1);
}

static void sum_variance(Job *job, double flight)
{
    const UrObservations *observations = job->field->observations;
    const UrTiling *tiling = &observations->tiling;
    double whole[UR_MAX_TILE_BANDS] = {0}, early[UR_MAX_TILE_BANDS] = {0};
    for (size_t b = 0; b < tiling->band_count; b++)
        for (size_t cell = 0; cell < tiling->cell_count; cell++) {
            const double start = tiling->cell_edges[cell], end = tiling->cell_edges[cell + 1];
            const double power = fmaxf(0, job->variance.at[b][cell]);
            whole[b] += power;
            early[b] += power * CLAMP((flight + EARLY_S - start) / (end - start), 0, 1);
        }
    ur_tiling_to_nodes(tiling, whole, &observations->grid, job->response->variance);
    ur_tiling_to_nodes(tiling, early, &observations->grid, job->response->early_variance);
}

/* The length that holds all that matters of the rows. `variance` is the subband's energy. */
static size_t needed_span(const UrBallResponse *response, const UrBandRows *rows, double variance)
{
    enum { BLOCK = 16 };
    const size_t blocks = rows->span / BLOCK;
    g_autofree double *energy = g_new0(double, blocks);
    double total = 0;
    for (size_t row = 0; row < response->rows; row++)
        for (size_t block = 0; block < blocks; block++) {
            const float complex *samples = rows->samples + row * rows->span + block * BLOCK;
            const double part = ur_bins_dot(samples, samples, BLOCK) /
                                (row < response->points ? (double)response->points : 1);
            energy[block] += part;
            total += part;
        }
    double allowed = NEGLIGIBLE_SHARE * total + NEGLIGIBLE_VARIANCE * variance;
    size_t kept = blocks;
    while (kept > 1 && (allowed -= energy[kept - 1]) >= 0)
        kept--;
    return kept * BLOCK;
}

static void shorten_rows(const UrObservations *observations, UrBallResponse *response, size_t b)
{
    const UrDesignBand *subband = &observations->subbands.at[b];
    const UrLogGrid *grid = &observations->grid;
    /* The best known octaves set the need, so the variance counts by its geometric mean. */
    double log_sum = 0, count = 0;
    for (size_t node = 0; node < grid->count; node++)
        if (grid->hz[node] >= fmax(subband->window[1], 60) &&
            grid->hz[node] <= subband->window[2]) {
            log_sum += log(fmax(1e-30, response->variance[node] - response->early_variance[node]));
            count++;
        }
    UrBandRows *rows = &response->subbands[b];
    const size_t span = needed_span(response, rows, exp(log_sum / count));
    float complex *samples = ur_buffer_new(response->rows * span, sizeof *samples);
    for (size_t row = 0; row < response->rows; row++)
        memcpy(samples + row * span, rows->samples + row * rows->span, span * sizeof *samples);
    ur_buffer_free(rows->samples);
    *rows = (UrBandRows){span, samples};
}

static void sum_powers(Job *job, const UrSpeakerField *speaker, const UrListeningBall *ball,
                       double distance)
{
    const UrObservations *observations = job->field->observations;
    const UrLogGrid *grid = &observations->grid;
    const UrTiling *tiling = &observations->tiling;
    UrBallResponse *response = job->response;
    ur_log_grid_gather(grid, job->power, NULL, ur_tiling_bins(tiling, tiling->bins),
                       &response->power);
    UrNodeSums echoes = {0};
    ur_log_grid_gather(grid, job->echo_power, NULL, ur_tiling_bins(tiling, tiling->bins), &echoes);
    ur_log_grid_smooth(grid, &echoes, 0.4, 20, response->known_echoes);
    ur_autobuffer float complex *patterns = ur_direct_patterns(
        &observations->setup, tiling, speaker->speaker, ball->position, &ball->pattern);
    for (size_t node = 0; node < grid->count; node++) {
        const size_t bin = (size_t)(grid->hz[node] / tiling->bin_hz);
        response->power.sum[node] += response->power.weight[node] * response->variance[node];
        response->direct_power[node] = ur_norm(speaker->direct[bin]) *
                                       (patterns ? ur_norm(patterns[bin]) : 1) /
                                       (distance * distance);
    }
}

void ur_ball_response_init(UrBallResponse *response, const UrSoundField *field, size_t listener,
                           size_t speaker, const UrProgress *progress)
{
    const UrObservations *observations = field->observations;
    const UrTiling *tiling = &observations->tiling;
    const UrListeningBall ball = observations->setup.listeners[listener];
    UrVector points[UR_MAX_BALL_POINTS];
    response->points = ur_ball_points(ball, points);
    response->rows = response->points + (field->drift_gain ? UR_DRIFT_TERMS : 0);
    for (size_t b = 0; b < observations->subbands.count; b++) {
        UrBandRows *rows = &response->subbands[b];
        rows->span = tiling->size / observations->subbands.at[b].decimation;
        rows->samples = ur_buffer_new(response->rows * rows->span, sizeof *rows->samples);
    }

    ur_autobuffer float *power = ur_buffer_new0(tiling->bins, sizeof *power);
    ur_autobuffer float *echo_power = ur_buffer_new0(tiling->bins, sizeof *echo_power);
    ur_autobuffer float complex *spectrum = ur_buffer_new(tiling->bins, sizeof *spectrum);
    ur_autobuffer float complex *mean_echoes = ur_buffer_new0(tiling->bins, sizeof *mean_echoes);
    g_autoptr(UrInterpolator) interpolator = ur_interpolator_new(field, speaker, ball, true);
    Job job = {field, response, .power = power, .echo_power = echo_power};
    const float weight = 1 / (float)response->points;
    for (size_t point = 0; point < response->points; point++) {
        if (ur_progress_cancelled(progress))
            return;
        memset(spectrum, 0, tiling->bins * sizeof *spectrum);
        ur_interpolate(interpolator, points[point],
                       ur_observations_around(observations, listener, point, speaker), spectrum,
                       weight, &job.variance);
        for (size_t k = 0; k < tiling->bins; k++) {
            mean_echoes[k] += weight * spectrum[k];
            echo_power[k] += weight * ur_norm(spectrum[k]);
        }
        ur_speaker_field_add_direct(&field->speakers[speaker], points[point], &ball.pattern,
                                    spectrum);
        add_row(&job, point, spectrum, weight);
    }
    if (field->drift_gain)
        add_drift_rows(&job, mean_echoes, ur_interpolator_bands(interpolator));

    const double distance = ur_observations_distance(observations, speaker, ball.position);
    sum_variance(&job, distance / observations->setup.speed);
    sum_powers(&job, &field->speakers[speaker], &ball, distance);
    for (size_t b = 0; b < observations->subbands.count; b++)
        shorten_rows(observations, response, b);
}

void ur_ball_response_clear(UrBallResponse *response)
{
    for (size_t b = 0; b < UR_MAX_DESIGN_BANDS; b++)
        ur_buffer_free(response->subbands[b].samples);
}
