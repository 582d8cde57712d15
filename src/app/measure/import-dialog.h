#pragma once

#include <gtk/gtk.h>

#include "app/session.h"

/* Turns a set of recordings into the window's scene; see ur_document_import. `paths` are files and
 * folders to start from, ending with NULL; or NULL to ask for them. */
void ur_import_dialog_present(GtkWindow *parent, UrSession *session, const char *const *paths);
