/* Sizing for dialogs that the user cannot resize, which must show all that they hold. */
#pragma once

#include <adwaita.h>

/* Gives the overlay's child the usual width, and the height that its wrapped text needs there. */
void ur_fit_usual_width(AdwToastOverlay *overlay);
/* Keeps the window as large as its content, however quickly that changes. Call it before showing.
 */
void ur_fit_to_content(GtkWindow *window);
