#include <glib/gi18n.h>
#include <stdio.h>

#include "cli/commands.h"
#include "cli/file-rate.h"
#include "io/excitation-file.h"

static char *duration, *decay;

static const GOptionEntry options[] = {
    {"decay", 0, 0, G_OPTION_ARG_STRING, &decay,
     N_("Time to keep after the arrival (all that the recording supports)"), N_("SECONDS")},
    {"duration", 0, 0, G_OPTION_ARG_STRING, &duration,
     N_("Length of the whole response; like --decay if the latency would take over a quarter"),
     N_("SECONDS")},
    UR_CLI_FILE_RATE_OPTION,
    {0},
};

static bool run(const UrInvocation *invocation, GError **error)
{
    UrDeconvolution job = {invocation->operands[0], invocation->operands[1],
                           .options = UR_SWEEP_OPTIONS_DEFAULT};
    job.options.progress = invocation->progress;
    if (duration && decay)
        return ur_misuse(error, _("Give --decay or --duration, not both."));
    g_autoptr(GStrvBuilder) notes = g_strv_builder_new();
    g_autoptr(GStrvBuilder) warnings = g_strv_builder_new();
    if (!ur_cli_file_rate(&job.rate, error) ||
        !ur_cli_number("--duration", duration, 0.001, 120, &job.options.length, error) ||
        !ur_cli_number("--decay", decay, 0.001, 120, &job.options.decay, error) ||
        !ur_deconvolution_save(&job, invocation->output, notes, warnings, error))
        return false;
    g_auto(GStrv) said = g_strv_builder_end(notes);
    g_auto(GStrv) warned = g_strv_builder_end(warnings);
    for (char **note = said; *note; note++)
        ur_cli_print("%s\n", *note);
    fflush(stdout);
    ur_cli_warn_all(warned);
    return true;
}

const UrCommand ur_command_deconvolve = {
    .name = "deconvolve",
    .usage = "RECORDING [EXCITATION] -o response.wav",
    .summary = N_("Turn the recording of an excitation into an impulse response"),
    .details = N_("The excitation is the file that was played: one from excite, or any other. "
                  "Without it, a loopback channel serves, or the sweep is estimated. "
                  "The response has a channel for each of the recording’s, and keeps its latency."),
    .takes = UR_TAKES_OUTPUT,
    .min_operands = 1,
    .max_operands = 2,
    .options = options,
    .run = run,
};
