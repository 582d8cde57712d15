/* simulate and invert: a stage of the pipeline as a WAV file. */
#include <glib/gi18n.h>

#include "cli/commands.h"
#include "io/audio-file.h"
#include "io/sofa-scene.h"
#include "scene/routing.h"
#include "study/pipeline.h"
#include "study/warnings.h"

typedef UrSignals *(*Stage)(UrPipeline *pipeline, const UrScene *scene, const UrProgress *progress,
                            GError **error);

/* The file has a channel for each loudspeaker and each of `others`: microphones, or inputs. */
static bool write_stage(const UrInvocation *invocation, Stage stage, size_t others,
                        char **(*list_warnings)(const UrScene *scene), GError **error)
{
    const UrScene *scene = invocation->scene;
    /* Opened first, so that a bad path is refused before the work. */
    g_autoptr(UrAudioWriter) writer = ur_audio_writer_new(
        invocation->output, scene->points.speaker_count * others, scene->simulation.rate,
        (size_t)MAX(scene->simulation.length, scene->design.filter_length), error);
    if (!writer)
        return false;
    g_autoptr(UrPipeline) pipeline = ur_pipeline_new();
    g_autoptr(UrSignals) signals = stage(pipeline, scene, invocation->progress, error);
    if (!signals || !ur_audio_writer_append(writer, signals, signals->length, error) ||
        !ur_audio_writer_commit(writer, error))
        return false;
    g_auto(GStrv) warnings = list_warnings(scene);
    ur_cli_warn_all(warnings);
    return true;
}

static bool simulate_as_sofa(const UrInvocation *invocation, GError **error)
{
    const UrScene *scene = invocation->scene;
    g_autoptr(UrPipeline) pipeline = ur_pipeline_new();
    g_autoptr(UrSignals) responses =
        ur_pipeline_responses(pipeline, scene, invocation->progress, error);
    if (!responses || !ur_sofa_write_scene(invocation->output, scene, responses, error))
        return false;
    g_auto(GStrv) warnings = ur_scene_list_model_warnings(scene);
    ur_cli_warn_all(warnings);
    return true;
}

static bool simulate(const UrInvocation *invocation, GError **error)
{
    if (ur_is_sofa_name(invocation->output))
        return simulate_as_sofa(invocation, error);
    return write_stage(invocation, ur_pipeline_responses,
                       invocation->scene->points.microphone_count, ur_scene_list_model_warnings,
                       error);
}

static bool invert(const UrInvocation *invocation, GError **error)
{
    return write_stage(invocation, ur_pipeline_filters,
                       ur_scene_routing(invocation->scene).input_count, ur_scene_list_warnings,
                       error);
}

const UrCommand ur_command_simulate = {
    .name = "simulate",
    .usage = "SCENE -o g.wav",
    .summary = N_("Write the room's simulated responses"),
    .details = N_("The file is a float WAV, not normalised. With L loudspeakers, and all counted "
                  "from 0,\nchannel = microphone × L + loudspeaker. A name that ends in .sofa "
                  "gives a SOFA file."),
    .takes = UR_TAKES_SCENE | UR_TAKES_OUTPUT | UR_MAKES_NO_FILTER,
    .min_operands = 1,
    .max_operands = 1,
    .run = simulate,
};

const UrCommand ur_command_invert = {
    .name = "invert",
    .usage = "SCENE -o h.wav",
    .summary = N_("Write the inverse filters"),
    .details =
        N_("The file is a float WAV, not normalised. With N inputs, and all counted from 0,\n"
           "channel = loudspeaker × N + input. The windowed and robust methods have an input\nfor "
           "each microphone."),
    .takes = UR_TAKES_SCENE | UR_TAKES_OUTPUT,
    .min_operands = 1,
    .max_operands = 1,
    .run = invert,
};
