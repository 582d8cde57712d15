/* NAME.unroom files. docs/scene.md describes them. */
#pragma once

#include "scene/scene.h"

/* Reads, applies `overrides` ("section.key=value"; NULL-terminated, or NULL) and validates.
 * Errors name the file, the line, the section and the key. Recordings are not opened. */
UrScene *ur_scene_load(const char *path, const char *const *overrides, GError **error);

/* The same for text in memory. Relative paths start from `folder`; errors begin with `name`. */
UrScene *ur_scene_parse(const char *text, const char *name, const char *folder,
                        const char *const *overrides, GError **error);

/* Keeps the comments and order of the text that the scene came from. Paths are relative to
 * `folder` where they lie in or near it, and all absolute if `folder` is NULL. */
char *ur_scene_to_text(const UrScene *scene, const char *folder);

/* Atomic. Refuses to overwrite one of the scene's recordings. */
bool ur_scene_save(const UrScene *scene, const char *path, GError **error);
