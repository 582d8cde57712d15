/* What to do next, in a line under the headline, with a button where the window can do it. */
#pragma once

#include <gtk/gtk.h>

#include "app/session.h"

#define UR_TYPE_ADVICE_BAR (ur_advice_bar_get_type())
G_DECLARE_FINAL_TYPE(UrAdviceBar, ur_advice_bar, UR, ADVICE_BAR, GtkBox)

GtkWidget *ur_advice_bar_new(UrSession *session);
