#include "scene/stages.h"

#include "scene/derived.h"
#include "scene/patterns.h"
#include "scene/routing.h"

/* With no measurements, the stand-in plays the recordings' part. */
static unsigned inputs_of_prepare(const UrScene *scene)
{
    const unsigned reads = ur_scene_inverse(scene)->prepare_reads & ~(unsigned)UR_STAGE_RECORDINGS;
    const UrKnowledge knowledge = ur_scene_knowledge(scene);
    if (knowledge == UR_KNOWLEDGE_MODEL)
        return reads;
    return (knowledge == UR_KNOWLEDGE_BOTH ? reads : reads & ~(unsigned)UR_STAGE_ROOM) |
           (scene->recordings.count > 0 ? UR_STAGE_RECORDINGS : UR_STAGE_STAND_IN);
}

unsigned ur_stage_inputs(const UrScene *scene, UrStage stage)
{
    static const UrStage truths[] = {[UR_AGAINST_MEASURED] = UR_STAGE_RECORDINGS,
                                     [UR_AGAINST_SYNTHETIC] = UR_STAGE_STAND_IN,
                                     [UR_AGAINST_MODEL] = UR_STAGE_MODEL};
    switch (stage) {
    case UR_STAGE_MODEL:
    case UR_STAGE_STAND_IN:
    case UR_STAGE_RECORDINGS:
        return UR_STAGE_POINTS;
    case UR_STAGE_PREPARE:
        return inputs_of_prepare(scene);
    case UR_STAGE_SOLVE:
        return UR_STAGE_PREPARE | UR_STAGE_MODE;
    case UR_STAGE_FILTERS:
        return UR_STAGE_SOLVE | UR_STAGE_DELAY;
    case UR_STAGE_TRUTH:
        return truths[ur_scene_against(scene)];
    case UR_STAGE_TRUTH_SPECTRA:
        return UR_STAGE_TRUTH;
    case UR_STAGE_PREVIEW:
    case UR_STAGE_SCORE:
        return (ur_scene_has_listeners(scene) ? UR_STAGE_PREPARE : 0) | UR_STAGE_MODEL |
               UR_STAGE_FILTERS | UR_STAGE_TRUTH | UR_STAGE_TRUTH_SPECTRA;
    case UR_STAGE_SWEET_SPOT:
        return UR_STAGE_MODEL | UR_STAGE_FILTERS;
    default:
        return 0;
    }
}

unsigned ur_stages_needed(const UrScene *scene, UrStage stage)
{
    unsigned needed = stage;
    for (unsigned earlier = stage; earlier > 0; earlier >>= 1)
        if (needed & earlier)
            needed |= ur_stage_inputs(scene, earlier);
    return needed;
}

bool ur_parameter_feeds(const UrParameter *parameter, const UrScene *scene, unsigned stages)
{
    /* A key of some methods is still read by the stages outside the inverse that it names. */
    const unsigned of_inverse =
        UR_STAGE_MODE | UR_STAGE_PREPARE | UR_STAGE_SOLVE | UR_STAGE_FILTERS;
    const bool is_read = !parameter->methods || parameter->methods & 1U << scene->design.method;
    return parameter->feeds & stages & (is_read ? ~0U : ~of_inverse);
}

static unsigned changes_in(const char *section, const void *a, const void *b)
{
    unsigned changed = 0;
    for (const UrParameter *const *row = ur_parameters_in(section); *row; row++)
        if (!ur_parameter_equal(*row, a, b))
            changed |= (*row)->feeds;
    return changed;
}

/* An aim such as "listener" follows other points. */
static bool has_turned(const UrScene *a, const UrScene *b, UrPointKind kind)
{
    for (size_t i = 0; i < MIN(ur_scene_point_count(a, kind), ur_scene_point_count(b, kind)); i++) {
        const UrTransducer before = ur_scene_transducer(a, kind, i);
        const UrTransducer after = ur_scene_transducer(b, kind, i);
        if (!ur_transducers_equal(&before, &after))
            return true;
    }
    return false;
}

unsigned ur_stages_changed(const UrScene *a, const UrScene *b)
{
    unsigned changed = 0;
    for (const UrParameter *const *row = ur_parameters_in(NULL); *row; row++)
        if (!ur_parameter_equal(*row, a, b))
            for (unsigned stage = 1; stage < 1U << UR_STAGE_COUNT; stage <<= 1)
                changed |= ur_parameter_feeds(*row, b, stage) ? stage : 0;
    for (const UrRepeated *group = ur_repeated_sections; group->section; group++) {
        const size_t count = ur_repeated_count(group, a);
        if (count != ur_repeated_count(group, b))
            changed |= group->feeds;
        for (size_t i = 0; i < MIN(count, ur_repeated_count(group, b)); i++)
            changed |= changes_in(group->section, ur_repeated_owner(group, a, i),
                                  ur_repeated_owner(group, b, i));
    }
    for (UrPointKind kind = UR_SPEAKER; kind <= UR_LISTENER; kind++)
        changed |= has_turned(a, b, kind) ? ur_repeated_sections[kind].feeds : 0;
    for (unsigned stage = 1; stage < 1U << UR_STAGE_COUNT; stage <<= 1)
        if (ur_stage_inputs(a, stage) != ur_stage_inputs(b, stage))
            changed |= stage;
    return changed;
}

bool ur_stage_holds(UrStage stage, const UrScene *a, const UrScene *b)
{
    return !(ur_stages_changed(a, b) & ur_stages_needed(b, stage));
}
