/* Scans files and folders, and proposes an import plan. */
#pragma once

#include "core/progress.h"
#include "import/plan.h"

#define UR_TABLE_SUFFIXES "csv tsv txt tab pos xyz"

/* `paths` are recordings, position tables, and folders that hold them. A file that cannot be used
 * is named in `skipped`. Fails if no recording is left, or on a faulty table among `paths`. */
UrImportPlan *ur_import_scan(const char *const *paths, const UrProgress *progress, GError **error);

/* With the rate of files that hold none, or 0. Without one, it fails with UR_ERROR_NO_RATE if such
 * a file is among `paths`, or most recordings are such. */
UrImportPlan *ur_import_scan_at(const char *const *paths, int rate, const UrProgress *progress,
                                GError **error);

/* The same, with the `excitation` and the `folder` of import/raw-sweeps.h. */
UrImportPlan *ur_import_scan_sweeps(const char *const *paths, int rate, const char *excitation,
                                    const char *folder, const UrProgress *progress, GError **error);

/* Adds a table of positions, and follows it if it names files. */
bool ur_import_add_table(UrImportPlan *plan, const char *path, GError **error);

/* Whether the name is that of a text table rather than of a recording. */
bool ur_is_table_name(const char *path);
/* The same, unless the file proves to hold a response. */
bool ur_is_table_file(const char *path);
/* Whether the name is that of a table that must be saved as text before it can be read. */
bool ur_is_spreadsheet_name(const char *path);
