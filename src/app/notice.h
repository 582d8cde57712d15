/* Telling the user what happened. All text is plain, never markup. */
#pragma once

#include <adwaita.h>

/* Shows in the first AdwToastOverlay of the widget's window, or else of that window's parent. */
void ur_toast(GtkWidget *widget, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* A message dialog, not yet shown. `heading` may be NULL. */
AdwMessageDialog *ur_message_new(GtkWindow *parent, const char *heading);

/* A dialog, under a heading such as "Could Not Save". Silent about a cancellation. */
void ur_show_error(GtkWidget *widget, const char *heading, const GError *error);

/* Shows sentences, one to a line. NULL or none hides the label. */
void ur_show_notes(GtkLabel *label, char **notes);
void ur_show_note(GtkLabel *label, const char *note);
