#include "scoring/whole-band.h"

#include <pthread.h>

struct UrWholeBand {
    UrSignals *responses;
    pthread_mutex_t lock; /* of the rest; never held while computing */
    UrHeard **plain;      /* for each channel; NULL until it is known */
    UrRoomPaths *paths;
};

UrWholeBand *ur_whole_band_new(const UrSignals *responses)
{
    UrWholeBand *whole = g_new(UrWholeBand, 1);
    *whole = (UrWholeBand){ur_signals_ref(responses), PTHREAD_MUTEX_INITIALIZER,
                           g_new0(UrHeard *, responses->channels)};
    return whole;
}

void ur_whole_band_free(UrWholeBand *whole)
{
    for (size_t channel = 0; channel < whole->responses->channels; channel++)
        g_free(whole->plain[channel]);
    g_free(whole->plain);
    ur_room_paths_unref(whole->paths);
    ur_signals_unref(whole->responses);
    pthread_mutex_destroy(&whole->lock);
    g_free(whole);
}

UrHeard ur_whole_band_plain(UrWholeBand *whole, size_t channel, double arrival)
{
    pthread_mutex_lock(&whole->lock);
    const UrHeard *known = whole->plain[channel];
    pthread_mutex_unlock(&whole->lock);
    if (known)
        return *known;

    const UrSignals *responses = whole->responses;
    const UrHeard heard = ur_heard_before(ur_signals_channel(responses, channel), responses->length,
                                          arrival, responses->rate);
    pthread_mutex_lock(&whole->lock);
    if (!whole->plain[channel])
        whole->plain[channel] = g_memdup2(&heard, sizeof heard);
    pthread_mutex_unlock(&whole->lock);
    return heard;
}

UrRoomPaths *ur_whole_band_paths(UrWholeBand *whole, const UrRoomPaths *limited)
{
    if (limited->responses == whole->responses)
        return ur_room_paths_ref(limited);
    pthread_mutex_lock(&whole->lock);
    g_autoptr(UrRoomPaths) before = ur_room_paths_ref(whole->paths);
    pthread_mutex_unlock(&whole->lock);

    const size_t longest_filter = limited->size + 1 - whole->responses->length;
    UrRoomPaths *paths =
        ur_room_paths_new(whole->responses, longest_filter, limited->spectra != NULL, before);
    pthread_mutex_lock(&whole->lock);
    ur_room_paths_unref(whole->paths);
    whole->paths = ur_room_paths_ref(paths);
    pthread_mutex_unlock(&whole->lock);
    return paths;
}
