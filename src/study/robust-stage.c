#include "study/robust-stage.h"

#include <string.h>

#include "core/fft.h"
#include "inverse/robust.h"
#include "scene/derived.h"

/* What a stage was last computed from, as bytes, so that a NaN equals itself. */
typedef GByteArray Key;

#define ADD_TO_KEY(key, value) g_byte_array_append(key, (const guint8 *)&(value), sizeof(value))

struct UrRobustStage {
    UrSignals *responses;
    Key *belief_key, *inverse_key;
    UrBelief *belief;
    UrSignals *inverse;
};

UrRobustStage *ur_robust_stage_new(void)
{
    UrRobustStage *stage = g_new0(UrRobustStage, 1);
    stage->belief_key = g_byte_array_new();
    stage->inverse_key = g_byte_array_new();
    return stage;
}

void ur_robust_stage_free(UrRobustStage *stage)
{
    if (!stage)
        return;
    ur_signals_unref(stage->responses);
    g_byte_array_unref(stage->belief_key);
    g_byte_array_unref(stage->inverse_key);
    ur_belief_free(stage->belief);
    ur_signals_unref(stage->inverse);
    g_free(stage);
}

/* Takes `key`, and says whether it differs from the one that it replaces. */
static bool replace_key(Key **kept, Key *key)
{
    const bool differs = (*kept)->len != key->len || memcmp((*kept)->data, key->data, key->len) != 0;
    g_byte_array_unref(*kept);
    *kept = key;
    return differs;
}

static UrDirectSound *direct_sounds(const UrScene *scene)
{
    UrDirectSound *direct = g_new0(UrDirectSound, scene->speaker_count * scene->microphone_count);
    for (size_t microphone = 0; microphone < scene->microphone_count; microphone++) {
        const size_t nearest = ur_scene_nearest_speaker(scene, microphone);
        for (size_t speaker = 0; speaker < scene->speaker_count; speaker++) {
            UrDirectSound *sound = &direct[microphone * scene->speaker_count + speaker];
            sound->delay = ur_scene_arrival(scene, speaker, microphone);
            sound->amplitude = 1 / ur_distance(scene->speakers[speaker].position,
                                               scene->microphones[microphone].position);
            sound->is_anchor = scene->mode == UR_MODE_SCALAR || speaker == nearest;
        }
    }
    return direct;
}

static void update_belief(UrRobustStage *stage, const UrScene *scene, const UrSignals *responses,
                          const UrProgress *progress)
{
    const size_t size = ur_fft_good_size(2 * MAX(responses->length, ur_scene_filter_length(scene)));
    const UrDoubt doubt = {
        .jitter = scene->robust.position_error / ur_scene_speed(scene),
        .speed_error = scene->robust.speed_error,
        .highpass = scene->highpass,
    };
    Key *key = g_byte_array_new();
    ADD_TO_KEY(key, size);
    ADD_TO_KEY(key, doubt);
    ADD_TO_KEY(key, scene->mode);
    if (!replace_key(&stage->belief_key, key) && responses == stage->responses && stage->belief)
        return;

    g_clear_pointer(&stage->inverse, ur_signals_unref);
    g_clear_pointer(&stage->belief, ur_belief_free);
    UrSignals *kept = ur_signals_ref(responses);
    ur_signals_unref(stage->responses);
    stage->responses = kept;
    g_autofree UrDirectSound *direct = direct_sounds(scene);
    stage->belief = ur_belief_new(responses, direct, &doubt, size, progress);
}

UrSignals *ur_robust_stage_run(UrRobustStage *stage, const UrScene *scene,
                               const UrSignals *responses, const UrProgress *progress)
{
    update_belief(stage, scene, responses, progress);
    if (!stage->belief)
        return NULL;
    Key *key = g_byte_array_new();
    ADD_TO_KEY(key, scene->beta);
    ADD_TO_KEY(key, scene->robust.band);
    ADD_TO_KEY(key, scene->robust.max_boost_db);
    if (replace_key(&stage->inverse_key, key) || !stage->inverse) {
        ur_signals_unref(stage->inverse);
        g_autoptr(UrSpectra) filters = ur_robust_solve(stage->belief, scene->speaker_count,
                                                       scene->mode, scene->beta, &scene->robust);
        stage->inverse = ur_spectra_into_signals(filters);
    }
    return ur_signals_ref(stage->inverse);
}
