/* Decides where a configuration's filters go, and what must be backed up, so that an export
 * destroys nothing and changes nothing under another configuration. */
#pragma once

#include "core/error.h"

/* What lies at the path that a configuration is about to be written to. */
typedef struct UrOldConfig UrOldConfig;

UrOldConfig *ur_old_config_read(const char *path);
void ur_old_config_free(UrOldConfig *old);

/* Whether a file is there that is not exactly as an export left it. */
bool ur_old_config_is_edited(const UrOldConfig *old);
/* Whether the configuration `text` may put its own filters at `filter_path`: the file there
 * belongs to the old configuration, and to no other. */
bool ur_old_config_may_replace(const UrOldConfig *old, const char *filter_path, const char *text);

/* Whether a configuration beside the filters, or one installed for PipeWire, reads them.
 * `except` may be NULL. */
bool ur_filters_are_in_use(const char *filter_path, const char *except);

/* `text` with a last line of checksums, by which the functions above notice edits. */
char *ur_config_with_checksums(const char *text, const char *filter_path);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(UrOldConfig, ur_old_config_free)
