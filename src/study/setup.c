#include "study/setup.h"

#include <glib/gi18n.h>
#include <string.h>

#include "core/parallel.h"
#include "scene/derived.h"

void ur_setup_of_scene(const UrScene *scene, UrSetup *setup)
{
    setup->room = ur_scene_room(scene);
    setup->sampling = ur_scene_sampling(scene);
    setup->speaker_count = scene->speaker_count;
    setup->microphone_count = scene->microphone_count;
    for (size_t i = 0; i < scene->speaker_count; i++)
        setup->speakers[i] = ur_scene_centred(scene, UR_SPEAKER, i);
    for (size_t i = 0; i < scene->microphone_count; i++)
        setup->microphones[i] = ur_scene_centred(scene, UR_MICROPHONE, i);
}

static bool same_place(UrVector a, UrVector b)
{
    return a.x == b.x && a.y == b.y && a.z == b.z;
}

static bool same_room(const UrRoom *a, const UrRoom *b)
{
    for (int wall = 0; wall < UR_WALL_COUNT; wall++)
        for (int band = 0; band < UR_BAND_COUNT; band++)
            if (a->absorption[wall][band] != b->absorption[wall][band])
                return false;
    const bool same_air = a->air.temperature == b->air.temperature &&
                          a->air.humidity == b->air.humidity && a->air.pressure == b->air.pressure;
    return same_place(a->size, b->size) && a->speed == b->speed &&
           a->air_absorbs == b->air_absorbs && (same_air || !a->air_absorbs);
}

static bool same_setting(const UrSetup *a, const UrSetup *b)
{
    return same_room(&a->room, &b->room) && a->sampling.rate == b->sampling.rate &&
           a->sampling.length == b->sampling.length && a->sampling.highpass == b->sampling.highpass;
}

static bool same_pair(const UrSetup *old, const UrSetup *new, size_t speaker, size_t microphone)
{
    return speaker < old->speaker_count && microphone < old->microphone_count &&
           same_place(old->speakers[speaker], new->speakers[speaker]) &&
           same_place(old->microphones[microphone], new->microphones[microphone]);
}

typedef struct {
    const UrSetup *setup;
    UrSignals *responses;
    size_t *pairs, count;
    atomic_size_t done;
    UrFinishResponse finish;
    const void *data;
    const UrProgress *progress;
} Update;

static void simulate_pair(size_t index, void *data)
{
    Update *update = data;
    const UrSetup *setup = update->setup;
    if (ur_progress_cancelled(update->progress))
        return;
    const size_t pair = update->pairs[index];
    const size_t speaker = pair % setup->speaker_count, microphone = pair / setup->speaker_count;
    float *response = ur_signals_channel(update->responses, pair);
    const UrProgress quiet = {update->progress ? update->progress->cancellable : NULL};
    ur_simulate_pair(&setup->room, &setup->sampling, setup->speakers[speaker],
                     setup->microphones[microphone], &quiet, response);
    if (update->finish && !ur_progress_cancelled(&quiet))
        update->finish(response, speaker, microphone, update->data);
    ur_progress_step(update->progress,
                     (double)(atomic_fetch_add(&update->done, 1) + 1) / (double)update->count,
                     _("Simulating the room"), NULL);
}

bool ur_simulated_update(UrSimulated *simulated, const UrSetup *setup, UrFinishResponse finish,
                         const void *data, size_t *runs, const UrProgress *progress, GError **error)
{
    const UrSetup *old = &simulated->setup;
    const size_t speakers = setup->speaker_count, pairs = speakers * setup->microphone_count;
    const bool reusable = simulated->responses && same_setting(old, setup);
    g_autofree size_t *changed = g_new(size_t, pairs);
    size_t count = 0;
    for (size_t pair = 0; pair < pairs; pair++)
        if (!reusable || !same_pair(old, setup, pair % speakers, pair / speakers))
            changed[count++] = pair;
    if (reusable && count == 0 && pairs == simulated->responses->channels)
        return true;

    g_autoptr(UrSignals) responses = ur_signals_new_matrix_unset(
        setup->microphone_count, speakers, setup->sampling.length, setup->sampling.rate);
    for (size_t pair = 0; reusable && pair < pairs; pair++)
        if (same_pair(old, setup, pair % speakers, pair / speakers))
            memcpy(ur_signals_channel(responses, pair),
                   ur_signals_channel(simulated->responses,
                                      pair / speakers * old->speaker_count + pair % speakers),
                   responses->length * sizeof(float));
    Update update = {setup, responses, changed, count, 0, finish, data, progress};
    ur_parallel_for(count, simulate_pair, &update);
    if (progress && g_cancellable_set_error_if_cancelled(progress->cancellable, error))
        return false;
    ur_signals_unref(simulated->responses);
    simulated->responses = g_steal_pointer(&responses);
    simulated->setup = *setup;
    *runs += count;
    return true;
}
