/* Names and paths as a scene file holds them: with GLib's escapes, and optional quotes. */
#pragma once

char *ur_text_escape(const char *text);
char *ur_text_unescape(const char *written);

/* Lists are parted by ";". Paths come back absolute, or NULL for an empty list. */
char **ur_paths_parse(const char *written, const char *folder);
/* Relative to `folder` where they lie near it, so that a project can be moved whole. */
char *ur_paths_format(char *const *paths, const char *folder);
