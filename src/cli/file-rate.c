#include "cli/file-rate.h"

char *ur_cli_file_rate_text;

bool ur_cli_file_rate(int *rate, GError **error)
{
    *rate = 0;
    return ur_cli_integer("--rate", ur_cli_file_rate_text, UR_MIN_RATE_HZ, UR_MAX_RATE_HZ, rate,
                          error);
}

static bool has_option(const GOptionEntry *options)
{
    for (; options && options->long_name; options++)
        if (options->arg_data == (void *)&ur_cli_file_rate_text)
            return true;
    return false;
}

void ur_cli_explain_file_rate(const UrCommand *command, const GError *error)
{
    if (g_error_matches(error, UR_ERROR, UR_ERROR_NO_RATE))
        ur_cli_note("%s", has_option(command->options) || has_option(command->shared_options)
                              ? _("Give it with --rate, as in --rate 48000.")
                              : _("Convert the file to WAV."));
}
