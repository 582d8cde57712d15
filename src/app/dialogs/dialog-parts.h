/* What the dialogs for measuring and playing have in common. */
#pragma once

#include <adwaita.h>

#include "app/session.h"

/* Loads ui/NAME.ui as the class's template, with the widget types that these dialogs use. */
void ur_dialog_set_template(GtkWidgetClass *class, const char *name);
/* A dialog of that type over `parent`, not yet shown. It holds a reference to the session. One that
 * is not resizable has a toast overlay as its content, and gets the usual width. */
void *ur_dialog_new(GType type, GtkWindow *parent, UrSession *session);

/* Offers the usual sample rates and `chosen`, which it selects. */
void ur_rate_row_fill(AdwComboRow *row, int chosen);
/* In Hz; 0 before it is filled. */
int ur_rate_row_rate(AdwComboRow *row);

/* Asks where to write a WAV file. */
void ur_choose_wav(void *dialog, const char *title, const char *name,
                   void (*chosen)(GtkWidget *, const char *const *));
/* False, after an error dialog, if `path` is the scene's file or one that it reads. */
bool ur_may_write(void *dialog, UrSession *session, const char *path);
/* A toast that names the file; or, if there is an error, a dialog. */
void ur_tell_saved(GtkWidget *dialog, const char *path, const GError *error);
