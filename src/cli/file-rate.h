/* --rate, for the commands that read recordings: the rate of those files that hold none. */
#pragma once

#include <glib/gi18n.h>

#include "cli/command.h"

extern char *ur_cli_file_rate_text;

#define UR_CLI_FILE_RATE_OPTION                                                                    \
    {                                                                                              \
        "rate", 0, 0, G_OPTION_ARG_STRING, &ur_cli_file_rate_text,                                 \
            N_("The sample rate of files that hold none, such as .npy or .pcm"), N_("HZ")          \
    }

/* `rate` gets 0 if the option was not given. */
bool ur_cli_file_rate(int *rate, GError **error);

/* If the error is for want of a rate, says how the command can be given one. */
void ur_cli_explain_file_rate(const UrCommand *command, const GError *error);
