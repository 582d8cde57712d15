#pragma once

#include <gtk/gtk.h>

#include "app/session.h"
#include "plot/view.h"

/* Saves or copies a figure. `view` is its zoom on screen, or NULL; `name` is the start of the file
 * name that is suggested, such as a pane's id. */
void ur_figure_export_dialog_present(GtkWindow *parent, UrSession *session, const UrFigure *figure,
                                     const UrView *view, const char *name);
