#include "causal/model-trust.h"

#include "core/buffer.h"
#include "core/octave-values.h"
#include "core/parallel.h"

/* A fit pools this many cells to either side, and the bands next to its own. */
#define POOLED_CELLS 2
/* A match counts only by what it has over this many times that of chance. */
#define CHANCE_MARGIN 2.0
#define MAX_EXPLAINED 0.999

typedef struct {
    UrTileMap recorded, modelled, cross;
    /* The variance that `cross` would have if the model were unrelated to the room. */
    UrTileMap chance;
} Match;

typedef struct {
    const UrSpeakerField *speakers;
    Match *match;
} Job;

static double cell_time(const UrTiling *tiling, size_t cell)
{
    return (tiling->cell_edges[cell] + tiling->cell_edges[cell + 1]) / 2;
}

/* Along straight lines between the cells' middles. */
static float *spread_gains(const UrObservations *observations, const UrTileMap *gains)
{
    const UrTiling *tiling = &observations->tiling;
    const UrTileBand *last = &tiling->bands[observations->model_bands - 1];
    float *gain = g_new(float, last->offset + last->size);
    for (size_t b = 0; b < observations->model_bands; b++) {
        size_t cell = 0;
        for (size_t n = 0; n < tiling->bands[b].size; n++) {
            const double time = ur_tiling_time(tiling, b, n);
            cell = time > 0 ? cell : 0;
            while (cell + 2 < tiling->cell_count && cell_time(tiling, cell + 1) < time)
                cell++;
            const double start = cell_time(tiling, cell);
            const double share =
                CLAMP((time - start) / (cell_time(tiling, cell + 1) - start), 0, 1);
            gain[tiling->bands[b].offset + n] =
                (float)((1 - share) * gains->at[b][cell] + share * gains->at[b][cell + 1]);
        }
    }
    return gain;
}

UrModelTrust *ur_model_trust_stated(const UrObservations *observations)
{
    const UrTiling *tiling = &observations->tiling;
    const UrRoomModel *model = observations->setup.model;
    UrModelTrust *trust = g_new0(UrModelTrust, 1);
    g_autofree UrTileMap *gains = g_new0(UrTileMap, 1);
    for (size_t b = 0; b < observations->model_bands; b++) {
        const double hz = tiling->bands[b].hz, fading = ur_between_octaves(model->fading, hz);
        const double jitter = ur_wavenumber(&observations->setup, hz) * model->position_error;
        for (size_t cell = 0; cell < tiling->cell_count; cell++) {
            const double gain = exp(-fading * cell_time(tiling, cell) - jitter * jitter / 2);
            gains->at[b][cell] = (float)gain;
            trust->explained.at[b][cell] = (float)fmin(gain * gain, MAX_EXPLAINED);
        }
    }
    trust->gain = spread_gains(observations, gains);
    return trust;
}

static void match_band(size_t b, void *data)
{
    const Job *job = data;
    const UrObservations *observations = job->speakers->observations;
    const UrTiling *tiling = &observations->tiling;
    const UrTileBand *band = &tiling->bands[b];
    ur_autobuffer float complex *real = ur_buffer_new(band->size, sizeof *real);
    ur_autobuffer float complex *model = ur_buffer_new(band->size, sizeof *model);
    ur_autobuffer float complex *work = ur_buffer_new(band->size, sizeof *work);
    g_autofree Match *own = g_new(Match, 1);
    const double width_hz = (double)(band->high - band->low) * tiling->bin_hz / 2;
    for (size_t s = 0; s < observations->setup.speaker_count; s++) {
        const UrSpeakerField *speaker = &job->speakers[s];
        const double power = ur_tiling_band_power(tiling, &speaker->echo_power, b);
        if (!speaker->is_recorded || !(power > 1e-30))
            continue;
        for (size_t cell = 0; cell < tiling->cell_count; cell++)
            own->recorded.at[b][cell] = own->modelled.at[b][cell] = 0;
        for (size_t m = 0; m < observations->setup.microphone_count; m++) {
            if (!speaker->usable[m])
                continue;
            ur_tiling_analyse(tiling, b, speaker->echoes[m], real, work);
            ur_tiling_analyse(tiling, b, speaker->model_echoes[m], model, work);
            ur_tiling_measure(tiling, b, real, real, 1 / power, &own->recorded);
            ur_tiling_measure(tiling, b, model, model, 1 / power, &own->modelled);
            ur_tiling_measure(tiling, b, real, model, 1 / power, &job->match->cross);
        }
        /* Microphones may stand too close to be independent, so together they count as one. */
        for (size_t cell = 0; cell < tiling->cell_count; cell++) {
            const double values =
                2 * width_hz * (tiling->cell_edges[cell + 1] - tiling->cell_edges[cell]);
            const float recorded = own->recorded.at[b][cell], modelled = own->modelled.at[b][cell];
            job->match->recorded.at[b][cell] += recorded;
            job->match->modelled.at[b][cell] += modelled;
            job->match->chance.at[b][cell] += (float)(recorded * modelled / values);
        }
    }
}

static double pooled(const UrObservations *observations, const UrTileMap *map, size_t band,
                     size_t cell)
{
    double sum = 0;
    for (size_t b = band - MIN(band, 1); b < MIN(band + 2, observations->model_bands); b++)
        for (size_t c = cell - MIN(cell, POOLED_CELLS);
             c < MIN(cell + POOLED_CELLS + 1, observations->tiling.cell_count); c++)
            sum += map->at[b][c];
    return sum;
}

UrModelTrust *ur_model_trust_fitted(const UrSpeakerField *speakers)
{
    const UrObservations *observations = speakers->observations;
    g_autofree Match *match = g_new0(Match, 1);
    ur_parallel_for(observations->model_bands, match_band, &(Job){speakers, match});
    UrModelTrust *trust = g_new0(UrModelTrust, 1);
    g_autofree UrTileMap *gains = g_new0(UrTileMap, 1);
    for (size_t b = 0; b < observations->model_bands; b++)
        for (size_t cell = 0; cell < observations->tiling.cell_count; cell++) {
            const double cross = pooled(observations, &match->cross, b, cell);
            const double modelled = pooled(observations, &match->modelled, b, cell);
            const double recorded = pooled(observations, &match->recorded, b, cell);
            if (!(cross > 0 && modelled > 0 && recorded > 0))
                continue;
            /* The regression's gain, shrunk by the part of the misfit that chance could mimic. */
            const double matched = fmin(1, cross * cross / (modelled * recorded));
            const double chance = (1 - matched) * pooled(observations, &match->chance, b, cell);
            const double shrink = fmax(0, 1 - CHANCE_MARGIN * chance / (cross * cross));
            gains->at[b][cell] = (float)fmin(2, shrink * cross / modelled);
            trust->explained.at[b][cell] = (float)fmin(shrink * shrink * matched, MAX_EXPLAINED);
        }
    trust->gain = spread_gains(observations, gains);
    return trust;
}

void ur_model_trust_free(UrModelTrust *trust)
{
    if (trust)
        g_free(trust->gain);
    g_free(trust);
}
