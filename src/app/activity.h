/* For the header bar: the progress of a computation that takes long, with a button to stop it, and
 * the result's warnings. */
#pragma once

#include <gtk/gtk.h>

#include "app/session.h"

#define UR_TYPE_ACTIVITY (ur_activity_get_type())
G_DECLARE_FINAL_TYPE(UrActivity, ur_activity, UR, ACTIVITY, GtkBox)

GtkWidget *ur_activity_new(UrSession *session);
/* Dims `widget`, which is in the same window, whenever the result is noticeably behind the scene.
 */
void ur_activity_dim(UrActivity *self, GtkWidget *widget);
