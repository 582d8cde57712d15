/* Where an import keeps the responses that it makes. */
#pragma once

#include "core/error.h"

/* Writes every UrDeconvolvedFile and sets its path. `folder` and the result are as described in
 * import/raw-sweeps.h; `title` names the folder if none is given. Returns the one used. */
char *ur_write_responses(GPtrArray *files, const char *folder, const char *title, GError **error);

/* Whether an earlier import wrote this file. */
bool ur_is_written_response(const char *path);
