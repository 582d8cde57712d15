#include "study/simulated.h"

#include <glib/gi18n.h>
#include <stdatomic.h>
#include <string.h>

#include "core/parallel.h"

typedef struct {
    const UrSimulated *now, *before;
    UrFinishResponse finish;
    const void *data;
    const UrProgress *progress;
    atomic_size_t done, fresh;
} Job;

static bool is_unmoved(const Job *job, size_t speaker, size_t microphone)
{
    const UrSetup *now = &job->now->setup, *before = job->before ? &job->before->setup : NULL;
    return before && speaker < before->speaker_count && microphone < before->microphone_count &&
           ur_distance(before->speakers[speaker], now->speakers[speaker]) == 0 &&
           ur_distance(before->microphones[microphone], now->microphones[microphone]) == 0;
}

static void simulate_pair(size_t pair, void *data)
{
    Job *job = data;
    const UrSetup *setup = &job->now->setup;
    const UrSignals *responses = job->now->responses;
    const size_t speaker = ur_signals_input(responses, pair);
    const size_t microphone = ur_signals_output(responses, pair);
    float *response = ur_signals_channel(responses, pair);
    const UrProgress quiet = ur_progress_quiet(job->progress);
    if (is_unmoved(job, speaker, microphone)) {
        memcpy(response, ur_signals_at(job->before->responses, microphone, speaker),
               responses->length * sizeof *response);
    } else if (!ur_progress_cancelled(&quiet)) {
        ur_simulate_pair(&setup->room, &setup->sampling, setup->speakers[speaker],
                         setup->microphones[microphone], &quiet, response);
        if (job->finish && !ur_progress_cancelled(&quiet))
            job->finish(response, &setup->sampling, speaker, microphone, job->data);
        job->fresh++;
    }
    ur_progress_step(job->progress, (double)++job->done / (double)responses->channels,
                     _("Simulating the room"), NULL);
}

static void clear(void *simulated)
{
    ur_signals_unref(((UrSimulated *)simulated)->responses);
}

UrSimulated *ur_simulated_new(const UrSetup *setup, const UrSimulated *before,
                              UrFinishResponse finish, const void *data, const UrProgress *progress)
{
    g_autoptr(UrSimulated) now = ur_shared_new(sizeof *now, clear);
    now->setup = *setup;
    now->responses = ur_signals_new_matrix_unset(setup->microphone_count, setup->speaker_count,
                                                 setup->sampling.length, setup->sampling.rate);
    Job job = {now, before, finish, data, progress};
    ur_parallel_for(now->responses->channels, simulate_pair, &job);
    now->fresh_pairs = job.fresh;
    return ur_progress_cancelled(progress) ? NULL : g_steal_pointer(&now);
}
