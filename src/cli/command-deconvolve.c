#include <glib/gi18n.h>
#include <math.h>

#include "cli/commands.h"
#include "cli/file-rate.h"
#include "io/excitation-file.h"

static char *duration;

static const GOptionEntry options[] = {
    {"duration", 0, 0, G_OPTION_ARG_STRING, &duration,
     N_("Length of the response (all that the recording supports)"), N_("SECONDS")},
    UR_CLI_FILE_RATE_OPTION,
    {0},
};

static bool run(const UrInvocation *invocation, GError **error)
{
    double seconds = NAN;
    int rate;
    if (!ur_cli_file_rate(&rate, error) ||
        !ur_cli_number("--duration", duration, 0.001, 120, &seconds, error))
        return false;
    g_auto(GStrv) notes =
        ur_deconvolve_files(invocation->operands[0], invocation->operands[1], invocation->output,
                            seconds, rate, invocation->progress, error);
    for (char **note = notes; note && *note; note++)
        ur_cli_print("%s\n", *note);
    return notes != NULL;
}

const UrCommand ur_command_deconvolve = {
    .name = "deconvolve",
    .usage = "RECORDING EXCITATION -o response.wav",
    .summary = N_("Turn the recording of an excitation into an impulse response"),
    .details = N_("The excitation is the file that was played: one from excite, or any other. "
                  "The response has a channel for each of the recording’s, and keeps its latency."),
    .takes = UR_TAKES_OUTPUT,
    .min_operands = 2,
    .max_operands = 2,
    .options = options,
    .run = run,
};
