/* Which loudspeaker and listener an input belongs to, and when it is due. */
#include "causal/design.h"

#include "causal/field-state.h"

size_t ur_causal_input_count(const UrSoundField *field, const UrCausalSettings *settings)
{
    const UrFieldSetup *setup = &field->observations->setup;
    if (settings->inputs == UR_CAUSAL_FOR_LISTENERS)
        return setup->listener_count;
    size_t count = 0;
    for (size_t s = 0; s < setup->speaker_count; s++)
        count += !settings->roles[s].is_support;
    return count;
}

size_t ur_causal_own_speaker(const UrSoundField *field, const UrCausalSettings *settings,
                             size_t input)
{
    const UrFieldSetup *setup = &field->observations->setup;
    size_t own = setup->speaker_count, mains = 0;
    double nearest = INFINITY;
    for (size_t s = 0; s < setup->speaker_count; s++) {
        if (settings->roles[s].is_support)
            continue;
        if (settings->inputs == UR_CAUSAL_FOR_SPEAKERS) {
            if (mains++ == input)
                own = s;
            continue;
        }
        const UrListeningBall *listener = &setup->listeners[input];
        const UrVector ear = ur_ear_position(&listener->pattern, listener->position);
        if (ur_distance(setup->speakers[s], ear) < nearest) {
            nearest = ur_distance(setup->speakers[s], ear);
            own = s;
        }
    }
    g_assert(own < setup->speaker_count);
    return own;
}

double ur_causal_due(const UrSoundField *field, const UrCausalSettings *settings, size_t input,
                     UrVector point)
{
    const UrFieldSetup *setup = &field->observations->setup;
    const size_t own = ur_causal_own_speaker(field, settings, input);
    const size_t listener = settings->inputs == UR_CAUSAL_FOR_LISTENERS ? input : 0;
    const double lateness = field->speakers[own].lateness;
    const double flight =
        ur_distance(setup->speakers[own], setup->listeners[listener].position) / setup->speed;
    const double longest = (double)(settings->length - 1) / setup->rate;
    const double wait = CLAMP(settings->delay - flight - lateness, 0, longest);
    return wait + lateness + ur_distance(setup->speakers[own], point) / setup->speed;
}
