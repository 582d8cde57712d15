/* Generates sweeps and sequences, and turns their recordings into responses. */
#pragma once

#include <gtk/gtk.h>

#include "app/session.h"

void ur_excitation_dialog_present(GtkWindow *parent, UrSession *session);
