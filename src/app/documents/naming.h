/* What documents are called, and what a file's name says about it. No GTK. */
#pragma once

#include "scene/scene.h"

#define UR_SCENE_SUFFIX "unroom"

/* The file's name, or else the scene's title. `path` may be NULL. */
char *ur_scene_display_name(const UrScene *scene, const char *path);
/* That name as a file's, ending in `suffix`. */
char *ur_scene_file_name(const UrScene *scene, const char *path, const char *suffix);
/* The folder that holds `path`, with ~ for the user's home. */
char *ur_folder_display_name(const char *path);

/* `suffixes` are parted by spaces, and match in any letter case. */
bool ur_has_suffix(const char *path, const char *suffixes);
