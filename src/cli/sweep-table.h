/* The quality of the responses that an import made from raw recordings. */
#pragma once

#include <glib.h>

/* A row for each UrDeconvolvedFile; nothing if there is none. */
void ur_cli_print_sweeps(const GPtrArray *files);
