#include "causal/kept-draws.h"

#include <pthread.h>
#include <string.h>

typedef struct {
    UrVector point;
    UrTransducer pattern;
    guint32 seed;
    UrSignals *responses;
} Draw;

struct UrKeptDraws {
    pthread_mutex_t lock;
    size_t count;
    Draw draws[UR_MAX_KEPT_DRAWS];
};

/* Callers own what they draw, and may change it. */
static UrSignals *copy(const UrSignals *from)
{
    UrSignals *to = ur_signals_new_matrix(from->outputs, from->inputs, from->length, from->rate);
    for (size_t channel = 0; channel < from->channels; channel++)
        memcpy(ur_signals_channel(to, channel), ur_signals_channel(from, channel),
               from->length * sizeof(float));
    return to;
}

UrKeptDraws *ur_kept_draws_new(void)
{
    UrKeptDraws *kept = g_new0(UrKeptDraws, 1);
    pthread_mutex_init(&kept->lock, NULL);
    return kept;
}

void ur_kept_draws_free(UrKeptDraws *kept)
{
    for (size_t n = 0; n < kept->count; n++)
        ur_signals_unref(kept->draws[n].responses);
    pthread_mutex_destroy(&kept->lock);
    g_free(kept);
}

UrSignals *ur_kept_draws_find(UrKeptDraws *kept, UrVector point, const UrTransducer *pattern,
                              guint32 seed)
{
    UrSignals *found = NULL;
    pthread_mutex_lock(&kept->lock);
    for (size_t n = 0; n < kept->count && !found; n++)
        if (kept->draws[n].seed == seed && ur_distance(kept->draws[n].point, point) == 0 &&
            ur_transducers_equal(&kept->draws[n].pattern, pattern))
            found = copy(kept->draws[n].responses);
    pthread_mutex_unlock(&kept->lock);
    return found;
}

void ur_kept_draws_add(UrKeptDraws *kept, UrVector point, const UrTransducer *pattern, guint32 seed,
                       const UrSignals *responses)
{
    pthread_mutex_lock(&kept->lock);
    if (kept->count < UR_MAX_KEPT_DRAWS)
        kept->draws[kept->count++] = (Draw){point, *pattern, seed, copy(responses)};
    pthread_mutex_unlock(&kept->lock);
}
