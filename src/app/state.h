/* What is remembered between runs, in the user's state folder. No GTK. A file that is missing or
 * damaged counts as empty, and one that cannot be written is no error: nothing depends on them. */
#pragma once

#include <glib.h>

/* Makes the folders on the way. */
char *ur_state_path(const char *name);

GKeyFile *ur_state_load(const char *name);
void ur_state_save(const char *name, GKeyFile *state);

/* The scenes last opened or saved, newest first. Never NULL. */
char **ur_recent_scenes(void);
void ur_recent_add(const char *path);
