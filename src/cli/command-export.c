#include <glib/gi18n.h>

#include "cli/commands.h"
#include "cli/verdict.h"
#include "io/sofa.h"
#include "playback/export.h"
#include "system/atomic-file.h"

static char *rate, *length, *gain, *capture, *playback;

static const GOptionEntry options[] = {
    {"rate", 0, 0, G_OPTION_ARG_STRING, &rate, N_("Sample rate (the scene’s)"), "HZ"},
    {"length", 0, 0, G_OPTION_ARG_STRING, &length, N_("Length at that rate (all)"), N_("SAMPLES")},
    {"gain", 0, 0, G_OPTION_ARG_STRING, &gain,
     N_("Gain in a configuration (low enough that no tone clips)"), "DB"},
    {"capture", 0, 0, G_OPTION_ARG_STRING, &capture,
     N_("ALSA input of BruteFIR or CamillaDSP (standard input)"), N_("DEVICE")},
    {"playback", 0, 0, G_OPTION_ARG_STRING, &playback,
     N_("ALSA output of BruteFIR or CamillaDSP (standard output)"), N_("DEVICE")},
    {0},
};

static bool read_target(const char *word, UrTarget *target, GError **error)
{
    g_autoptr(GString) known = g_string_new(NULL);
    for (*target = 0; *target < UR_TARGET_COUNT; ++*target) {
        if (g_ascii_strcasecmp(word, ur_targets[*target].word) == 0)
            return true;
        g_string_append_printf(known, "%s%s", known->len ? ", " : "", ur_targets[*target].word);
    }
    return ur_misuse(error, _("“%s” is not a target. Choose one of: %s."), word, known->str);
}

static bool check_options(const UrTargetInfo *target, GError **error)
{
    if ((capture || playback) && !target->takes_devices)
        return ur_misuse(error, _("--capture and --playback are for BruteFIR and CamillaDSP."));
    if (gain && !target->companion)
        return ur_misuse(error, _("--gain is for configurations; WAV files are never scaled."));
    return true;
}

static void print_json(const UrFilterExportReport *report)
{
    g_autofree char *file =
        report->filter_path ? g_filename_display_name(report->filter_path) : NULL;
    g_autoptr(JsonBuilder) json = json_builder_begin_object(json_builder_new());
    ur_json_integer(json, "rate_hz", report->rate);
    ur_json_integer(json, "length", (gint64)report->length);
    ur_json_number(json, "latency_s", report->latency);
    ur_json_string(json, "verdict",
                   report->verdict == UR_VERDICT_UNKNOWN ? NULL : ur_verdict_word(report->verdict));
    ur_json_number(json, "headroom_db", report->headroom.tones_db);
    ur_json_number(json, "headroom_bound_db", report->headroom.bound_db);
    ur_json_number(json, "gain_db", report->gain_db);
    ur_json_string(json, "filter_file", file);
    ur_json_integer(json, "inputs", (gint64)report->inputs);
    ur_json_integer(json, "outputs", (gint64)report->outputs);
    json_builder_begin_array(json_builder_set_member_name(json, "backups"));
    for (char **backup = report->backups; *backup; backup++) {
        g_autofree char *name = g_filename_display_name(*backup);
        json_builder_add_string_value(json, name);
    }
    json_builder_end_array(json);
    ur_cli_print_json(json);
}

static bool run(const UrInvocation *invocation, GError **error)
{
    UrFilterExport request = {
        .path = invocation->output, .gain_db = NAN, .capture = capture, .playback = playback};
    int samples = 0;
    if (!read_target(invocation->operands[1], &request.target, error) ||
        !check_options(&ur_targets[request.target], error) ||
        !ur_cli_integer("--rate", rate, UR_MIN_RATE_HZ, UR_MAX_RATE_HZ, &request.rate, error) ||
        !ur_cli_integer("--length", length, UR_MIN_LENGTH, UR_MAX_LENGTH, &samples, error) ||
        !ur_cli_number("--gain", gain, -200, 100, &request.gain_db, error))
        return false;
    request.length = (size_t)samples;
    if (request.target == UR_TARGET_RESPONSES && ur_is_sofa_name(request.path))
        request.target = UR_TARGET_SOFA;
    g_autofree char *companion = ur_filter_export_companion(request.target, request.path);
    g_auto(UrFilterExportReport) report = {0};
    if ((companion && !ur_check_not_input(companion, invocation->operands[0], error)) ||
        !ur_filter_export(invocation->scene, &request, invocation->progress, &report, error))
        return false;
    ur_cli_note("%s", _(ur_targets[request.target].help));
    for (char **note = report.notes; *note; note++)
        ur_cli_note("%s", *note);
    g_auto(GStrv) warnings = ur_filter_export_warnings(invocation->scene, request.target);
    ur_cli_warn_all(warnings);
    ur_cli_verdict(report.verdict, report.judgement);
    if (invocation->json)
        print_json(&report);
    return true;
}

const UrCommand ur_command_export = {
    .name = "export",
    .usage = "SCENE TARGET -o FILE",
    .summary = N_("Write filters or responses as WAV, or a convolver’s configuration"),
    .details =
        N_("TARGET is filters, responses, sofa, easyeffects (for any true-stereo convolver), "
           "brutefir, pipewire, camilladsp2, camilladsp3, camilladsp4 or equalizer-apo. A "
           "configuration’s filters are written beside it."),
    .takes = UR_TAKES_SCENE | UR_TAKES_OUTPUT | UR_TAKES_JSON,
    .min_operands = 2,
    .max_operands = 2,
    .options = options,
    .run = run,
};
