/* Writes filters or responses as WAV, or a convolver's configuration. */
#pragma once

#include <gtk/gtk.h>

#include "app/session.h"

void ur_filter_export_dialog_present(GtkWindow *parent, UrSession *session);
