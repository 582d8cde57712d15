#pragma once

#include "cli/command.h"

/* As ur_cli_number, for an option that counts. */
bool ur_cli_integer(const char *option, const char *text, int min, int max, int *value,
                    GError **error);
