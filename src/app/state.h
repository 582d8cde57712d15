/* What is remembered between runs, in the user's state folder. No GTK. A file that is missing or
 * damaged counts as empty, and one that cannot be written is no error: nothing depends on them. */
#pragma once

#include <gio/gio.h>

/* Makes the folders on the way. */
char *ur_state_path(const char *name);

/* The window's size and layout; NULL if the schema is not installed. Changes are written by
 * g_settings_apply. */
GSettings *ur_settings_open(void);

/* The scenes last opened or saved, newest first. Never NULL. */
char **ur_recent_scenes(void);
void ur_recent_add(const char *path);
