#pragma once

#include <gtk/gtk.h>

typedef void (*UrRateGiven)(GtkWidget *owner, int rate);

/* If `error` is about a file that holds no sample rate, asks for that and returns true. `given` is
 * not called if the user cancels. */
bool ur_prompt_for_rate(GtkWidget *owner, const GError *error, UrRateGiven given);
