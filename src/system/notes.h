/* Lists of translated sentences, for a terminal or a dialog to show. */
#pragma once

#include <glib.h>

void ur_note(GStrvBuilder *notes, const char *format, ...) G_GNUC_PRINTF(2, 3);
