/* The workbench: controls, headline, panes and scores around one session. */
#pragma once

#include <adwaita.h>

#include "app/session.h"

#define UR_TYPE_WINDOW (ur_window_get_type())
G_DECLARE_FINAL_TYPE(UrWindow, ur_window, UR, WINDOW, AdwApplicationWindow)

UrWindow *ur_window_new(GtkApplication *application, UrSession *session);
UrSession *ur_window_session(UrWindow *self);
