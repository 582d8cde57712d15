#include "causal/sound-field.h"

#include "causal/ball-response.h"
#include "causal/kernel-fit.h"
#include "core/parallel.h"

/* The share by which sound quickens for each kelvin, near room temperature. */
#define SPEED_PER_KELVIN 0.0017

typedef struct {
    UrSoundField *field;
    double model_level;
    const UrProgress *progress;
} Job;

static void split_speaker(size_t speaker, void *data)
{
    const Job *job = data;
    const UrObservations *observations = job->field->observations;
    const UrFieldSetup *setup = &observations->setup;
    bool *usable = g_new(bool, setup->microphone_count);
    for (size_t m = 0; m < setup->microphone_count; m++)
        usable[m] = job->field->usable[m] &&
                    observations->recorded[ur_pair_index(setup->speaker_count, m, speaker)];
    ur_speaker_field_init(&job->field->speakers[speaker], observations, speaker, usable,
                          job->field->gains);
}

static void model_speaker(size_t speaker, void *data)
{
    const Job *job = data;
    if (!job->field->speakers[speaker].is_recorded)
        ur_speaker_field_from_model(&job->field->speakers[speaker], job->model_level,
                                    job->progress);
}

static void respond(size_t index, void *data)
{
    const Job *job = data;
    const size_t speakers = job->field->observations->setup.speaker_count;
    ur_ball_response_init(&job->field->responses[index], job->field, index / speakers,
                          index % speakers, job->progress);
}

static void plan_drift(UrSoundField *field)
{
    const UrFieldSetup *setup = &field->observations->setup;
    const UrTiling *tiling = &field->observations->tiling;
    /* A change in the flight that all sounds share is not heard. */
    double shared = INFINITY;
    for (size_t s = 0; s < setup->speaker_count; s++)
        for (size_t n = 0; n < setup->listener_count; n++)
            shared = fmin(shared, ur_distance(setup->speakers[s], setup->listeners[n].position) /
                                      setup->speed);
    field->drift_phase = g_new0(float, tiling->total);
    field->drift_gain = g_new0(float, tiling->total);
    for (size_t b = 0; b < tiling->band_count; b++) {
        const UrTileBand *band = &tiling->bands[b];
        const double rate = 2 * G_PI * band->hz * SPEED_PER_KELVIN * setup->drift;
        for (size_t n = 0; n < band->size; n++) {
            const double phase = rate * (ur_tiling_time(tiling, b, n) - shared);
            if (phase < 5) {
                field->drift_phase[band->offset + n] = phase > 0 ? (float)phase : 0;
                field->drift_gain[band->offset + n] =
                    phase > 0 ? expf((float)(-phase * phase / 2)) : 1;
            }
        }
    }
}

/* A loudspeaker that was not recorded is taken to be as loud as those that were. */
static double usual_model_level(const UrSoundField *field, size_t *recorded)
{
    double sum = 0;
    *recorded = 0;
    for (size_t s = 0; s < field->observations->setup.speaker_count; s++)
        if (field->speakers[s].is_recorded) {
            sum += field->speakers[s].model_level;
            ++*recorded;
        }
    return sum > 0 ? sum / (double)*recorded : 1;
}

static void clear_field(void *data)
{
    UrSoundField *field = data;
    const UrFieldSetup *setup = &field->observations->setup;
    for (size_t n = 0; n < setup->listener_count * setup->speaker_count; n++)
        ur_ball_response_clear(&field->responses[n]);
    for (size_t s = 0; s < setup->speaker_count; s++)
        ur_speaker_field_clear(&field->speakers[s]);
    g_free(field->responses);
    g_free(field->speakers);
    g_free(field->usable);
    g_free(field->gains);
    ur_model_trust_free(field->fitted_trust);
    ur_model_trust_free(field->stated_trust);
    ur_kept_draws_free(field->draws);
    g_free(field->drift_phase);
    g_free(field->drift_gain);
    ur_observations_unref(field->observations);
}

/* Takes `observations` and `usable`. */
static UrSoundField *infer(UrObservations *observations, bool *usable, const UrProgress *progress)
{
    Job job = {.progress = progress};
    const UrFieldSetup *setup = &observations->setup;
    g_autoptr(UrSoundField) field = job.field = ur_shared_new(sizeof *field, clear_field);
    field->observations = observations;
    field->usable = usable;
    field->draws = ur_kept_draws_new();
    field->gains = ur_microphone_gains(&observations->match, usable);
    field->speakers = g_new0(UrSpeakerField, setup->speaker_count);
    field->responses = g_new0(UrBallResponse, setup->listener_count * setup->speaker_count);
    ur_parallel_for(setup->speaker_count, split_speaker, &job);
    size_t recorded;
    job.model_level = usual_model_level(field, &recorded);
    ur_parallel_for(setup->speaker_count, model_speaker, &job);
    if (ur_progress_cancelled(job.progress))
        return NULL;

    ur_fit_kernels(field->speakers, field->kernels);
    if (setup->model && recorded > 0)
        field->fitted_trust = ur_model_trust_fitted(field->speakers);
    if (setup->model && recorded < setup->speaker_count)
        field->stated_trust = ur_model_trust_stated(observations);
    if (setup->drift > 0)
        plan_drift(field);
    ur_parallel_for(setup->listener_count * setup->speaker_count, respond, &job);
    return ur_progress_cancelled(job.progress) ? NULL : g_steal_pointer(&field);
}

UrSoundField *ur_sound_field_new(const UrFieldSetup *setup, const UrProgress *progress)
{
    UrObservations *observations = ur_observations_new(setup, progress);
    if (!observations)
        return NULL;
    bool *usable = g_new(bool, setup->microphone_count);
    for (size_t m = 0; m < setup->microphone_count; m++)
        usable[m] = true;
    return infer(observations, usable, progress);
}

UrSoundField *ur_sound_field_without(const UrSoundField *field, size_t microphone,
                                     const UrProgress *progress)
{
    bool *usable =
        g_memdup2(field->usable, field->observations->setup.microphone_count * sizeof *usable);
    usable[microphone] = false;
    return infer(ur_observations_ref(field->observations), usable, progress);
}

bool ur_sound_field_speaker_band(const UrSoundField *field, size_t speaker, double band[2])
{
    band[0] = field->speakers[speaker].bands.played[0];
    band[1] = field->speakers[speaker].bands.played[1];
    return field->speakers[speaker].is_known;
}
