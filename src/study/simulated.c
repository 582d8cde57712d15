#include "study/simulated.h"

#include <glib/gi18n.h>
#include <stdatomic.h>
#include <string.h>

#include "core/parallel.h"
#include "room/directional.h"

typedef struct {
    const UrSimulated *now, *before;
    UrFinishResponse finish;
    const void *data;
    const UrProgress *progress;
    atomic_size_t done, fresh;
} Job;

/* Microphones that are simulated together. */
typedef struct {
    size_t count, members[UR_MAX_SET];
} Set;

bool ur_setup_are_one_set(const UrSetup *setup, size_t a, size_t b)
{
    const UrTransducer *patterns = setup->microphone_patterns;
    return patterns[a].kind != UR_PATTERN_OMNI &&
           ur_transducers_alike(&patterns[a], &patterns[b]) &&
           ur_distance(setup->microphones[a], setup->microphones[b]) == 0;
}

/* Empty if the microphone belongs to the set of an earlier one. */
static Set set_led_by(const UrSetup *setup, size_t microphone)
{
    size_t earlier = 0;
    for (size_t m = 0; m < microphone; m++)
        earlier += ur_setup_are_one_set(setup, microphone, m);
    if (earlier % UR_MAX_SET != 0)
        return (Set){0};
    Set set = {1, {microphone}};
    for (size_t m = microphone + 1; m < setup->microphone_count && set.count < UR_MAX_SET; m++)
        if (ur_setup_are_one_set(setup, microphone, m))
            set.members[set.count++] = m;
    return set;
}

/* A channel's rounding depends on the rest of its set, so all of that must be as it was. */
static bool is_unchanged(const Job *job, size_t speaker, const Set *set)
{
    const UrSetup *now = &job->now->setup, *before = job->before ? &job->before->setup : NULL;
    if (!before || speaker >= before->speaker_count || set->members[0] >= before->microphone_count)
        return false;
    const Set old = set_led_by(before, set->members[0]);
    bool is_same =
        old.count == set->count &&
        ur_distance(before->speakers[speaker], now->speakers[speaker]) == 0 &&
        ur_transducers_equal(&before->speaker_patterns[speaker], &now->speaker_patterns[speaker]);
    for (size_t i = 0; is_same && i < set->count; i++) {
        const size_t m = set->members[i];
        is_same =
            old.members[i] == m && ur_distance(before->microphones[m], now->microphones[m]) == 0 &&
            ur_transducers_equal(&before->microphone_patterns[m], &now->microphone_patterns[m]);
    }
    return is_same;
}

static void simulate_set(Job *job, size_t speaker, const Set *set)
{
    const UrSetup *setup = &job->now->setup;
    UrTransducer receivers[UR_MAX_SET];
    float *responses[UR_MAX_SET];
    for (size_t i = 0; i < set->count; i++) {
        receivers[i] = setup->microphone_patterns[set->members[i]];
        responses[i] = ur_signals_at(job->now->responses, set->members[i], speaker);
    }
    const UrDirectedPair pair = {setup->speakers[speaker], setup->microphones[set->members[0]],
                                 &setup->speaker_patterns[speaker], receivers, set->count};
    const UrProgress quiet = ur_progress_quiet(job->progress);
    ur_simulate_set(&setup->room, &setup->sampling, &pair, &quiet, responses);
    for (size_t i = 0; i < set->count && job->finish && !ur_progress_cancelled(&quiet); i++)
        job->finish(responses[i], &setup->sampling, speaker, set->members[i], job->data);
    job->fresh += set->count;
}

static void simulate_pair(size_t pair, void *data)
{
    Job *job = data;
    const UrSignals *responses = job->now->responses;
    const size_t speaker = ur_signals_input(responses, pair);
    const Set set = set_led_by(&job->now->setup, ur_signals_output(responses, pair));
    if (set.count == 0)
        return;
    if (is_unchanged(job, speaker, &set)) {
        for (size_t i = 0; i < set.count; i++)
            memcpy(ur_signals_at(responses, set.members[i], speaker),
                   ur_signals_at(job->before->responses, set.members[i], speaker),
                   responses->length * sizeof(float));
    } else if (!ur_progress_cancelled(job->progress)) {
        simulate_set(job, speaker, &set);
    }
    const size_t done = atomic_fetch_add(&job->done, set.count) + set.count;
    ur_progress_step(job->progress, (double)done / (double)responses->channels,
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
