#include <glib/gi18n.h>

#include "cli/commands.h"
#include "cli/verdict.h"
#include "playback/render.h"
#include "study/against.h"
#include "study/warnings.h"
#include "system/atomic-file.h"

static char *heard, *gain;

static const GOptionEntry options[] = {
    {"heard", 0, 0, G_OPTION_ARG_FILENAME, &heard, N_("Also write what the microphones would hear"),
     N_("FILE")},
    {"gain", 0, 0, G_OPTION_ARG_STRING, &gain,
     N_("Use this gain, even if it clips (0, or as much less as is needed)"), "DB"},
    {0},
};

static void print_json(const UrRenderReport *report)
{
    g_autoptr(JsonBuilder) json = json_builder_begin_object(json_builder_new());
    ur_json_number(json, "gain_db", report->gain_db);
    ur_json_number(json, "peak_db", report->peak_db);
    ur_json_number(json, "latency_s", report->latency);
    ur_json_string(json, "verdict",
                   report->verdict == UR_VERDICT_UNKNOWN ? NULL : ur_verdict_word(report->verdict));
    ur_json_integer(json, "rate_hz", report->rate);
    ur_json_integer(json, "length", (gint64)report->length);
    ur_json_string(json, "heard_through", heard ? ur_against_word(report->against) : NULL);
    ur_cli_print_json(json);
}

static bool run(const UrInvocation *invocation, GError **error)
{
    UrRenderRequest request = {invocation->operands[1], invocation->output, heard, NAN};
    g_auto(UrRenderReport) report = {0};
    if (!ur_cli_number("--gain", gain, -200, 100, &request.gain_db, error) ||
        (heard && !ur_check_not_input(heard, invocation->operands[0], error)) ||
        !ur_render(invocation->scene, &request, invocation->progress, &report, error))
        return false;
    for (char **note = report.notes; *note; note++)
        ur_cli_note("%s", *note);
    g_auto(GStrv) warnings = ur_scene_list_warnings(invocation->scene);
    ur_cli_warn_all(warnings);
    ur_cli_verdict(report.verdict, report.judgement);
    if (invocation->json)
        print_json(&report);
    return true;
}

const UrCommand ur_command_render = {
    .name = "render",
    .usage = "SCENE in.wav -o feeds.wav",
    .summary = N_("Filter audio into loudspeaker feeds"),
    .details =
        N_("The input has a channel for each input of the filters, and the output one for each "
           "loudspeaker. The output is a float WAV at the input’s rate, with the whole tail."),
    .takes = UR_TAKES_SCENE | UR_TAKES_OUTPUT | UR_TAKES_JSON,
    .min_operands = 2,
    .max_operands = 2,
    .options = options,
    .run = run,
};
