/* One large number of the headline, over its name. The widget has the score's name in JSON. */
#pragma once

#include <gtk/gtk.h>

#include "study/result.h"

#define UR_TYPE_KEY_SCORE (ur_key_score_get_type())
G_DECLARE_FINAL_TYPE(UrKeyScore, ur_key_score, UR, KEY_SCORE, GtkBox)

UrKeyScore *ur_key_score_new(const char *name);
/* Shows the means of the results, which may be NULL, in the colour of `verdict`. */
void ur_key_score_show(UrKeyScore *self, const UrResult *result, const UrResult *pinned,
                       UrVerdict verdict);
