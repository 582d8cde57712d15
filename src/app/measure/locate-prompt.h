#pragma once

#include <gtk/gtk.h>

#include "app/session.h"

/* Offers to locate the missing recordings, if any, of the session attached to `parent`. */
void ur_locate_prompt_present(GtkWindow *parent);
