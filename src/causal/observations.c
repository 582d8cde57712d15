#include "causal/observations.h"

#include <string.h>

#include "causal/directed.h"
#include "core/buffer.h"
#include "core/butterworth.h"
#include "core/fft.h"
#include "core/parallel.h"
#include "room/directional.h"

/* The simulation is exact up to this share of its rate. */
#define EXACT_SHARE 0.4
#define MIN_DISTANCE_M 0.01

typedef struct {
    UrObservations *observations;
    const UrFieldSetup *setup;
    const UrProgress *progress;
} Job;

static size_t pair_count(const UrFieldSetup *setup)
{
    return setup->microphone_count * setup->speaker_count;
}

static size_t around_count(const UrFieldSetup *setup)
{
    return setup->listener_count * UR_MAX_BALL_POINTS * setup->speaker_count;
}

static void transform_recording(size_t pair, void *data)
{
    const Job *job = data;
    const UrFieldSetup *setup = job->setup;
    const UrTiling *tiling = &job->observations->tiling;
    if ((setup->present && !setup->present[pair]) || ur_progress_cancelled(job->progress))
        return;
    const float *samples = ur_signals_channel(setup->recordings, pair);
    const size_t length = MIN(setup->length, setup->recordings->length);
    if (!isnormal(ur_energy(samples, length)))
        return;
    float complex *spectrum = ur_buffer_new(tiling->bins, sizeof *spectrum);
    ur_fft_forward_padded(tiling->size, samples, length, spectrum);
    job->observations->recorded[pair] = spectrum;
}

double ur_observations_distance(const UrObservations *observations, size_t speaker, UrVector point)
{
    return fmax(MIN_DISTANCE_M, ur_distance(observations->setup.speakers[speaker], point));
}

/* A ball may reach through a wall, or round a loudspeaker. */
static UrVector simulable(const UrRoom *room, UrVector speaker, UrVector point)
{
    for (int axis = 0; axis < 3; axis++)
        point.axis[axis] =
            CLAMP(point.axis[axis], -room->size.axis[axis] / 2, room->size.axis[axis] / 2);
    if (ur_distance(speaker, point) < MIN_DISTANCE_M)
        point.x = speaker.x - copysign(MIN_DISTANCE_M, speaker.x);
    return point;
}

float complex *ur_observations_simulate(const UrObservations *observations, size_t speaker,
                                        UrVector point, const UrTransducer *pattern, bool all_bins,
                                        const UrProgress *progress)
{
    const UrFieldSetup *setup = &observations->setup;
    const UrRoom *room = &setup->model->room;
    const size_t decimation = all_bins ? 1 : observations->model_decimation;
    const size_t size = observations->tiling.size / decimation;
    const UrSampling sampling = {setup->rate / (int)decimation,
                                 (setup->length + decimation - 1) / decimation,
                                 setup->model->highpass};
    ur_autobuffer float *response = ur_buffer_new0(size, sizeof *response);
    const UrDirectedPair pair = {setup->speakers[speaker],
                                 simulable(room, setup->speakers[speaker], point),
                                 ur_speaker_pattern(setup, speaker), pattern, 1};
    ur_simulate_set(room, &sampling, &pair, progress, &response);
    float complex *spectrum = ur_buffer_new(ur_fft_bins(size), sizeof *spectrum);
    ur_fft_forward(size, response, spectrum);
    for (size_t k = 0; k < ur_fft_bins(size); k++)
        spectrum[k] *= observations->source[k];
    return spectrum;
}

const float complex *ur_observations_around(const UrObservations *observations, size_t listener,
                                            size_t point, size_t speaker)
{
    return observations
        ->around[(listener * UR_MAX_BALL_POINTS + point) * observations->setup.speaker_count +
                 speaker];
}

static void simulate_one(size_t index, void *data)
{
    const Job *job = data;
    UrObservations *observations = job->observations;
    const UrFieldSetup *setup = job->setup;
    const size_t speaker = index % setup->speaker_count, place = index / setup->speaker_count;
    if (place < setup->microphone_count) {
        if (observations->recorded[index])
            observations->modelled[index] =
                ur_observations_simulate(observations, speaker, setup->microphones[place],
                                         ur_microphone_pattern(setup, place), false, job->progress);
        return;
    }
    const size_t listener = (place - setup->microphone_count) / UR_MAX_BALL_POINTS;
    const size_t point = (place - setup->microphone_count) % UR_MAX_BALL_POINTS;
    UrVector points[UR_MAX_BALL_POINTS];
    if (point < ur_ball_points(setup->listeners[listener], points))
        observations->around[index - pair_count(setup)] =
            ur_observations_simulate(observations, speaker, points[point],
                                     &setup->listeners[listener].pattern, false, job->progress);
}

static bool model_is_of_use(const UrFieldSetup *setup, double hz)
{
    const double wavenumber = ur_wavenumber(setup, hz);
    if (setup->recordings ? hz > UR_MODEL_TOP_HZ : wavenumber * setup->model->position_error > 3)
        return false;
    for (size_t listener = 0; listener < setup->listener_count; listener++)
        if (ur_ball_resolved(setup->listeners[listener], wavenumber) > 0)
            return true;
    return false;
}

static void plan_model(UrObservations *observations, const UrFieldSetup *setup)
{
    const UrTiling *tiling = &observations->tiling;
    size_t bands = 1;
    while (bands < tiling->band_count && model_is_of_use(setup, tiling->bands[bands].hz))
        bands++;
    const double top_hz = fmax((double)tiling->bands[bands - 1].high * tiling->bin_hz,
                               fmax(4 * setup->model->highpass, 400));
    size_t decimation = MAX(1, (size_t)(EXACT_SHARE * setup->rate / top_hz));
    while (decimation > 1 &&
           ((size_t)setup->rate % decimation != 0 || tiling->size % (2 * decimation) != 0 ||
            setup->length < 64 * decimation))
        decimation--;
    observations->model_bands = bands;
    observations->model_bins = tiling->bands[bands - 1].high + 1;
    observations->model_decimation = decimation;
}

static void make_source(UrObservations *observations, const UrRoomModel *model)
{
    const UrTiling *tiling = &observations->tiling;
    observations->source = ur_buffer_new(tiling->bins, sizeof *observations->source);
    observations->model_direct = ur_buffer_new(tiling->bins, sizeof *observations->model_direct);
    ur_autobuffer float *pulse = ur_buffer_new0(tiling->size, sizeof *pulse);
    pulse[0] = 1;
    if (model->highpass > 0) {
        const UrButterworth filter = ur_butterworth_highpass(2, model->highpass, tiling->rate);
        ur_butterworth_apply(&filter, pulse, tiling->size);
    }
    ur_fft_forward(tiling->size, pulse, observations->model_direct);
    for (size_t k = 0; k < tiling->bins; k++) {
        observations->source[k] =
            model->source
                ? (float complex)ur_source_response(model->source, (double)k * tiling->bin_hz)
                : 1;
        observations->model_direct[k] *= observations->source[k];
    }
}

static void prepare_model(size_t index, void *data)
{
    const Job *job = data;
    plan_model(job->observations, job->setup);
    make_source(job->observations, job->setup->model);
}

static UrFieldSetup copy_setup(const UrFieldSetup *setup)
{
    UrFieldSetup copy = *setup;
    copy.speakers = g_memdup2(setup->speakers, setup->speaker_count * sizeof *setup->speakers);
    copy.microphones =
        g_memdup2(setup->microphones, setup->microphone_count * sizeof *setup->microphones);
    copy.listeners = g_memdup2(setup->listeners, setup->listener_count * sizeof *setup->listeners);
    copy.speaker_patterns =
        g_memdup2(setup->speaker_patterns, setup->speaker_count * sizeof(UrTransducer));
    copy.microphone_patterns =
        g_memdup2(setup->microphone_patterns, setup->microphone_count * sizeof(UrTransducer));
    copy.recordings = NULL;
    copy.present = NULL;
    if (setup->model) {
        UrRoomModel *model = g_memdup2(setup->model, sizeof *model);
        model->source = NULL;
        model->room.speed = setup->speed;
        copy.model = model;
    }
    return copy;
}

static void free_spectra(float complex **spectra, size_t count)
{
    for (size_t n = 0; n < count; n++)
        ur_buffer_free(spectra[n]);
    g_free(spectra);
}

static void clear_observations(void *data)
{
    UrObservations *observations = data;
    const UrFieldSetup *setup = &observations->setup;
    free_spectra(observations->recorded, pair_count(setup));
    free_spectra(observations->modelled, pair_count(setup));
    free_spectra(observations->around, around_count(setup));
    ur_microphone_match_clear(&observations->match);
    ur_buffer_free(observations->source);
    ur_buffer_free(observations->model_direct);
    g_free((void *)setup->speakers);
    g_free((void *)setup->microphones);
    g_free((void *)setup->listeners);
    g_free((void *)setup->speaker_patterns);
    g_free((void *)setup->microphone_patterns);
    g_free((void *)setup->model);
}

UrObservations *ur_observations_new(const UrFieldSetup *setup, const UrProgress *progress)
{
    g_assert(setup->speaker_count > 0 && setup->listener_count > 0);
    UrObservations *observations = ur_shared_new(sizeof *observations, clear_observations);
    observations->setup = copy_setup(setup);
    ur_log_grid_init(&observations->grid, setup->rate);
    observations->subbands = ur_design_bands(setup->rate);
    /* A short response may end before its direct sound comes. */
    size_t length = setup->length;
    for (size_t listener = 0; listener < setup->listener_count; listener++)
        for (size_t speaker = 0; speaker < setup->speaker_count; speaker++) {
            const UrListeningBall *ball = &setup->listeners[listener];
            const double reach =
                ur_distance(setup->speakers[speaker], ball->position) + ball->radius;
            length = MAX(length, (size_t)(reach / setup->speed * setup->rate));
        }
    const size_t size = ur_design_bands_fft_size(&observations->subbands,
                                                 length + (size_t)(UR_RINGING_S * setup->rate));
    ur_tiling_init(&observations->tiling, setup->rate, length, size);
    observations->recorded = g_new0(float complex *, pair_count(setup));
    observations->modelled = g_new0(float complex *, pair_count(setup));
    observations->around = g_new0(float complex *, around_count(setup));

    Job job = {observations, setup, progress};
    if (setup->recordings) {
        g_assert(setup->recordings->channels == pair_count(setup));
        ur_parallel_for(pair_count(setup), transform_recording, &job);
    }
    observations->match = ur_microphone_match(setup, &observations->tiling, observations->recorded);
    if (setup->model) {
        /* Through the pool, which flushes the denormals of the high-pass's tail. */
        ur_parallel_for(1, prepare_model, &job);
        ur_parallel_for(pair_count(setup) + around_count(setup), simulate_one, &job);
    }
    if (ur_progress_cancelled(progress))
        g_clear_pointer(&observations, ur_observations_unref);
    return observations;
}
