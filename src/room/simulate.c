#include "room/simulate.h"

#include "core/butterworth.h"
#include "core/parallel.h"
#include "room/air-filter.h"
#include "room/offset.h"

typedef struct {
    UrPair pair;
    const UrSampling *sampling;
    float *response;
} Job;

void ur_remove_offset(const UrSampling *sampling, float *response)
{
    if (sampling->highpass <= 0)
        return;
    const UrButterworth filter = ur_butterworth_highpass(2, sampling->highpass, sampling->rate);
    ur_butterworth_apply(&filter, response, sampling->length);
}

static void run_job(size_t index, void *data)
{
    const Job *job = (const Job *)data + index;
    const UrSampling *sampling = job->sampling;
    if (ur_progress_cancelled(job->pair.progress))
        return;
    const UrSpan span = {sampling->rate, 0, sampling->length};
    ur_room_sum(&job->pair, span, job->response);
    if (!ur_progress_cancelled(job->pair.progress))
        ur_remove_offset(sampling, job->response);
}

/* Even one job goes through the pool, which flushes denormals. */
void ur_simulate_pair(const UrRoom *room, const UrSampling *sampling, UrVector speaker,
                      UrVector microphone, const UrProgress *progress, float *response)
{
    Job job = {{room, speaker, microphone, false, progress}, sampling, response};
    ur_parallel_for(1, run_job, &job);
}

void ur_simulate_pair_plain(const UrRoom *room, const UrSampling *sampling, UrVector speaker,
                            UrVector microphone, const UrProgress *progress, float *response)
{
    Job job = {{room, speaker, microphone, true, progress}, sampling, response};
    ur_parallel_for(1, run_job, &job);
}

UrSignals *ur_simulate(const UrRoom *room, const UrSampling *sampling, const UrVector *speakers,
                       size_t speaker_count, const UrVector *microphones, size_t microphone_count,
                       const UrProgress *progress)
{
    g_autoptr(UrSignals) responses = ur_signals_new_matrix_unset(microphone_count, speaker_count,
                                                                 sampling->length, sampling->rate);
    g_autofree Job *jobs = g_new(Job, responses->channels);
    for (size_t m = 0; m < microphone_count; m++)
        for (size_t s = 0; s < speaker_count; s++)
            jobs[ur_signals_index(responses, m, s)] =
                (Job){{room, speakers[s], microphones[m], false, progress},
                      sampling,
                      ur_signals_at(responses, m, s)};
    ur_parallel_for(responses->channels, run_job, jobs);
    return ur_progress_cancelled(progress) ? NULL : g_steal_pointer(&responses);
}
