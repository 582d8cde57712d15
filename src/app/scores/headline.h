/* Says whether the filter helps and against what, or why there is no result; and chooses the pair.
 */
#pragma once

#include <gtk/gtk.h>

#include "app/session.h"

#define UR_TYPE_HEADLINE (ur_headline_get_type())
G_DECLARE_FINAL_TYPE(UrHeadline, ur_headline, UR, HEADLINE, GtkBox)

GtkWidget *ur_headline_new(UrSession *session);
/* The scores and the verdict, to be dimmed while they are stale. */
GtkWidget *ur_headline_verdict(UrHeadline *self);
