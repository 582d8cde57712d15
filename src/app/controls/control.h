/* One value of the scene: its name, an editor that suits it, a reset button and an explanation.
 * The widget's name is "section.key". */
#pragma once

#include <gtk/gtk.h>

#include "app/controls/setting.h"
#include "app/session.h"

#define UR_TYPE_CONTROL (ur_control_get_type())
G_DECLARE_FINAL_TYPE(UrControl, ur_control, UR, CONTROL, GtkBox)

/* Without `explained`, the explanation is only a tooltip. */
GtkWidget *ur_control_new(UrSession *session, const UrParameter *setting, bool explained);
/* For a key of one point. Its name is such as "listener 2.radius". */
GtkWidget *ur_control_new_for_point(UrSession *session, UrPointKind kind, size_t index,
                                    const char *key);
