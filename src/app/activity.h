/* For the header bar: the progress of a computation that takes long, with a button to stop it, and
 * the result's warnings. */
#pragma once

#include <gtk/gtk.h>

#include "app/session.h"

#define UR_TYPE_ACTIVITY (ur_activity_get_type())
G_DECLARE_FINAL_TYPE(UrActivity, ur_activity, UR, ACTIVITY, GtkBox)

/* `results` gets the style class "stale" while the result is noticeably behind the scene. */
GtkWidget *ur_activity_new(UrSession *session, GtkWidget *results);
