/* What `import` and `correct` share: the options, and the way from files to a saved scene. */
#pragma once

#include "cli/command.h"
#include "import/build.h"

extern const GOptionEntry ur_cli_import_options[];

/* The values of --set; NULL-terminated, or NULL. */
const char *const *ur_cli_import_overrides(void);

/* Imports the operands as the options say. `overrides` are those of --set that apply already. */
UrImported *ur_cli_import(const UrInvocation *invocation, const char *const *overrides,
                          GError **error);

/* Backs up a file that it replaces, since that may hold edits by hand or a calibration. `backup`
 * gets that copy's path, if one was made. */
bool ur_cli_save_imported(const UrScene *scene, const char *path, char **backup, GError **error);

/* The import's notes and warnings, and where the `backup` is, unless that is NULL. */
void ur_cli_report_import(const UrImported *imported, const char *backup);
