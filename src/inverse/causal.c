/* The causal inverse of src/causal/, behind the interface of an inverse. */
#include "causal/design.h"
#include "directions/measured.h"
#include "inverse/expected-response.h"

UrFieldSetup ur_field_setup(const UrInverseInput *input)
{
    const UrSetup *setup = input->setup;
    return (UrFieldSetup){.rate = setup->sampling.rate,
                          .length = setup->sampling.length,
                          .speed = setup->room.speed,
                          .drift = input->design->drift,
                          .speaker_count = setup->speaker_count,
                          .microphone_count = setup->microphone_count,
                          .listener_count = input->routing->listener_count,
                          .speakers = setup->speakers,
                          .microphones = setup->microphones,
                          .listeners = input->routing->listeners,
                          .recordings = input->recordings,
                          .present = input->present,
                          .speaker_patterns = setup->speaker_patterns,
                          .microphone_patterns = setup->microphone_patterns};
}

/* The model's head is not the listener's, and an uncalibrated room is not the real one. Cancelling
 * their echoes then adds more at the far ear than it removes. */
static void doubt_echoes_at_heads(const UrInverseInput *input, UrRoomModel *model)
{
    const double trusted_periods = 10;
    bool has_head = false;
    for (size_t i = 0; i < input->routing->listener_count; i++)
        has_head |= ur_is_ear(&input->routing->listeners[i].pattern);
    for (int band = 0; has_head && band < UR_BAND_COUNT; band++)
        if (isnan(input->learned->trust_time[band]))
            model->fading[band] = ur_band_centre_hz(band) / trusted_periods;
}

static void *prepare(const UrInverseInput *input)
{
    const UrUncertainty errors = ur_uncertainty(input->design, input->learned, input->setup);
    UrRoomModel model = {input->setup->room, input->setup->sampling.highpass,
                         &input->learned->source, input->design->position_error};
    for (int band = 0; band < UR_BAND_COUNT; band++) {
        model.fading[band] = errors.fading[band];
        model.unexplained[band] = errors.unexplained[band];
    }
    doubt_echoes_at_heads(input, &model);
    UrFieldSetup setup = ur_field_setup(input);
    setup.model = input->design->knowledge == UR_KNOWLEDGE_RECORDINGS ? NULL : &model;
    return ur_sound_field_new(&setup, input->progress);
}

static UrCausalSettings settings_of(const UrInverseInput *input)
{
    return (UrCausalSettings){.inputs = input->design->inputs,
                              .roles = input->routing->roles,
                              .delay = (double)input->delay / input->setup->sampling.rate,
                              .length = input->length,
                              .max_boost_db = input->design->max_boost_db,
                              .tone = input->tone,
                              .curve = input->curve};
}

static UrSignals *design(const UrInverseInput *input, void *field)
{
    const UrCausalSettings settings = settings_of(input);
    return ur_causal_design(field, &settings, input->progress);
}

static UrSignals *design_without(const UrInverseInput *input, const void *field, size_t microphone)
{
    g_autoptr(UrSoundField) rest = ur_sound_field_without(field, microphone, input->progress);
    return rest ? design(input, rest) : NULL;
}

static UrSignals *draw(const UrInverseInput *input, const void *field, UrVector point,
                       const UrTransducer *pattern, guint32 seed)
{
    return ur_sound_field_draw(field, point, pattern, seed, input->progress);
}

static double due(const UrInverseInput *input, const void *field, size_t index, UrVector point)
{
    const UrCausalSettings settings = settings_of(input);
    return ur_causal_due(field, &settings, index, point) * input->setup->sampling.rate;
}

static const UrForListeners for_listeners = {design_without, draw, due};

const UrInverse ur_causal_inverse = {UR_STAGE_POINTS | UR_STAGE_ROOM | UR_STAGE_RECORDINGS, prepare,
                                     NULL, design, &for_listeners};
