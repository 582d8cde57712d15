/* A field's responses at a single point, for predicted scores. */
#include "causal/sound-field.h"

#include <string.h>

#include "causal/directed.h"
#include "causal/interpolate.h"
#include "core/buffer.h"
#include "core/fft.h"
#include "core/parallel.h"

typedef struct {
    const UrSoundField *field;
    UrVector point;
    UrTransducer pattern;
    const guint32 *seed; /* NULL for the mean alone */
    double *variance;
    const UrProgress *progress;
    UrSignals *responses;
} Job;

/* Uniform, with unit power. The band's filter makes it Gaussian. */
static float complex draw_value(GRand *random)
{
    const guint32 bits = g_rand_int(random);
    return CMPLXF((float)(bits >> 16) - 32767.5F, (float)(bits & 0xffff) - 32767.5F) *
           (sqrtf(6) / 65536);
}

static void draw_noise(const UrTiling *tiling, const UrTransducer *pattern,
                       const UrTileMap *variance, GRand *random, float complex *spectrum)
{
    ur_autobuffer float complex *envelope = ur_buffer_new(tiling->widest, sizeof *envelope);
    ur_autobuffer float complex *bins = ur_buffer_new(tiling->widest, sizeof *bins);
    double coherence[UR_MAX_TILE_BANDS];
    const bool is_ear = ur_interaural_coherence(tiling, pattern, coherence);
    memset(spectrum, 0, tiling->bins * sizeof *spectrum);
    for (size_t b = 0; b < tiling->band_count; b++) {
        const UrTileBand *band = &tiling->bands[b];
        /* Two ears share one noise, and take a second with opposite signs. */
        const float shared = is_ear ? sqrtf((float)(1 + coherence[b]) / 2) : 1;
        const float opposed = sqrtf(1 - shared * shared) * (pattern->channel ? -1.0F : 1.0F);
        memset(envelope, 0, band->size * sizeof *envelope);
        for (size_t cell = 0; cell < tiling->cell_count; cell++) {
            const size_t start = ur_tiling_cell_start(tiling, b, cell);
            const size_t end = ur_tiling_cell_start(tiling, b, cell + 1);
            const float scale = sqrtf(variance->at[b][cell] / (float)MAX(1, end - start));
            for (size_t n = start; n < end; n++)
                envelope[n] = scale * shared * draw_value(random);
            for (size_t n = start; is_ear && n < end; n++)
                envelope[n] += scale * opposed * draw_value(random);
        }
        ur_fft_complex(band->size, -1, envelope, bins);
        /* The bands are independent, so it is their powers that must sum to one. */
        for (size_t k = band->low; k <= band->high; k++)
            spectrum[k] += sqrtf(ur_tiling_triangle(band, k)) * bins[k - band->first];
    }
}

static double whole_energy(const UrTiling *tiling, const UrTileMap *map)
{
    double sum = 0;
    for (size_t b = 0; b < tiling->band_count; b++)
        sum += ur_tiling_band_power(tiling, map, b) *
               (double)(tiling->bands[b].high - tiling->bands[b].low);
    return sum / (double)tiling->size;
}

static void predict_speaker(size_t speaker, void *data)
{
    const Job *job = data;
    const UrObservations *observations = job->field->observations;
    const UrTiling *tiling = &observations->tiling;
    const UrSpeakerField *own = &job->field->speakers[speaker];
    if (ur_progress_cancelled(job->progress))
        return;
    ur_autobuffer float complex *simulated =
        observations->setup.model ? ur_observations_simulate(observations, speaker, job->point,
                                                             &job->pattern, false, job->progress)
                                  : NULL;
    ur_autobuffer float complex *spectrum = ur_buffer_new0(tiling->bins, sizeof *spectrum);
    g_autofree UrTileMap *variance = g_new0(UrTileMap, 1);
    g_autoptr(UrInterpolator) interpolator = ur_interpolator_new(
        job->field, speaker, (UrListeningBall){job->point, 0, job->pattern}, !job->seed);
    ur_interpolate(interpolator, job->point, simulated, spectrum, 1, variance);
    ur_speaker_field_add_direct(own, job->point, &job->pattern, spectrum);
    if (job->variance)
        job->variance[speaker] = whole_energy(tiling, variance);

    ur_autobuffer float *signal = ur_buffer_new(tiling->size, sizeof *signal);
    float *response = ur_signals_channel(job->responses, speaker);
    ur_fft_inverse_scaled(tiling->size, spectrum, 1 / (float)tiling->size, signal);
    memcpy(response, signal, job->responses->length * sizeof *response);
    if (!job->seed)
        return;
    g_autoptr(GRand) random =
        g_rand_new_with_seed_array((guint32[]){*job->seed, (guint32)speaker}, 2);
    draw_noise(tiling, &job->pattern, variance, random, spectrum);
    ur_fft_inverse_scaled(tiling->size, spectrum, 1 / (float)tiling->size, signal);
    /* Narrow bands ring ahead of the direct sound, and no room does. */
    const double arrival =
        ur_observations_distance(observations, speaker, job->point) / observations->setup.speed +
        own->lateness;
    for (size_t n = (size_t)fmax(0, arrival * tiling->rate); n < job->responses->length; n++)
        response[n] += signal[n];
}

static UrSignals *predict(Job job)
{
    const UrFieldSetup *setup = &job.field->observations->setup;
    g_autoptr(UrSignals) responses = job.responses =
        ur_signals_new_matrix(1, setup->speaker_count, setup->length, setup->rate);
    ur_parallel_for(setup->speaker_count, predict_speaker, &job);
    return ur_progress_cancelled(job.progress) ? NULL : g_steal_pointer(&responses);
}

UrSignals *ur_sound_field_mean(const UrSoundField *field, UrVector point,
                               const UrTransducer *pattern, double *variance,
                               const UrProgress *progress)
{
    return predict(
        (Job){field, point, pattern ? *pattern : (UrTransducer){0}, NULL, variance, progress});
}

UrSignals *ur_sound_field_draw(const UrSoundField *field, UrVector point,
                               const UrTransducer *pattern, guint32 seed,
                               const UrProgress *progress)
{
    if (ur_progress_cancelled(progress))
        return NULL;
    const Job job = {field, point, pattern ? *pattern : (UrTransducer){0}, &seed, NULL, progress};
    UrSignals *responses = ur_kept_draws_find(field->draws, point, &job.pattern, seed);
    if (responses)
        return responses;
    responses = predict(job);
    if (responses)
        ur_kept_draws_add(field->draws, point, &job.pattern, seed, responses);
    return responses;
}
