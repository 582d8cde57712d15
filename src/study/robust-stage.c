#include "study/robust-stage.h"

#include <string.h>

#include "core/fft.h"
#include "inverse/robust.h"
#include "scene/derived.h"
#include "study/source-filter.h"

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
    const bool differs =
        (*kept)->len != key->len || memcmp((*kept)->data, key->data, key->len) != 0;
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

UrDoubt ur_scene_doubt(const UrScene *scene)
{
    UrDoubt doubt = {scene->robust.position_error / ur_scene_speed(scene),
                     scene->robust.speed_error, scene->highpass};
    for (int band = 0; band < UR_BAND_COUNT; band++) {
        const double time = scene->fit.trust_time[band], db = scene->fit.unexplained_db[band];
        doubt.fading[band] = isnan(time) ? 0 : 1 / time;
        doubt.unexplained[band] = isnan(db) ? 0 : pow(10, db / 10);
    }
    return doubt;
}

static void update_belief(UrRobustStage *stage, const UrScene *scene, const UrSignals *responses,
                          const UrProgress *progress)
{
    const size_t size = ur_fft_good_size(2 * MAX(responses->length, ur_scene_filter_length(scene)));
    const UrDoubt doubt = ur_scene_doubt(scene);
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

/* The source's gain is part of the tone, which is kept. Its phase only smears the pulse. */
static void undo_source_phase(const UrScene *scene, UrSpectra *filters)
{
    const double *band = scene->robust.band;
    g_autofree float complex *turn = g_new(float complex, filters->bins);
    for (size_t k = 0; k < filters->bins; k++) {
        const double hz = (double)k * filters->rate / (double)filters->size;
        const float share = ur_working_share(band, hz);
        double phase = ur_source_phase(&scene->fit.source, CLAMP(hz, band[0], band[1]));
        if (share < 1)
            phase = share * remainder(phase, 2 * G_PI);
        turn[k] = CMPLXF(cosf((float)phase), -sinf((float)phase));
    }
    for (size_t channel = 0; channel < filters->channels; channel++) {
        float complex *filter = ur_spectra_channel(filters, channel);
        for (size_t k = 0; k < filters->bins; k++)
            filter[k] *= turn[k];
    }
}

UrSignals *ur_robust_stage_run(UrRobustStage *stage, const UrScene *scene,
                               const UrSignals *responses, bool overwrite,
                               const UrProgress *progress)
{
    update_belief(stage, scene, responses, progress);
    if (!stage->belief)
        return NULL;
    Key *key = g_byte_array_new();
    ADD_TO_KEY(key, scene->beta);
    ADD_TO_KEY(key, scene->robust.band);
    ADD_TO_KEY(key, scene->robust.max_boost_db);
    ADD_TO_KEY(key, scene->fit.source);
    if (replace_key(&stage->inverse_key, key) || !stage->inverse) {
        ur_signals_unref(stage->inverse);
        g_autoptr(UrSpectra) filters =
            ur_robust_solve(stage->belief, scene->mode, scene->beta, &scene->robust, overwrite);
        if (scene->fit.source.frequencies.count > 0)
            undo_source_phase(scene, filters);
        stage->inverse = ur_spectra_into_signals(filters);
    }
    return ur_signals_ref(stage->inverse);
}
