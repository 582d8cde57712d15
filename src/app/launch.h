/* From the command line's paths to a window. */
#pragma once

#include "app/window.h"

typedef struct {
    char **paths;       /* absolute; never NULL */
    UrSession *session; /* on the scene among them, or else on the paper's cube */
    GError *error;      /* why that scene could not be read */
} UrLaunch;

/* Needs no GTK, so that the first result is computed while GTK starts. `paths` may be NULL. */
UrLaunch ur_launch_prepare(const char *const *paths);
/* Shows the window, with whatever dialog the paths or an earlier crash call for. */
UrWindow *ur_launch_present(const UrLaunch *launch, GtkApplication *application);
void ur_launch_clear(UrLaunch *launch);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(UrLaunch, ur_launch_clear)
