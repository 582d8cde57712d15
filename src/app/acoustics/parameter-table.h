/* One response's room parameters as a grid of labels. */
#pragma once

#include <gtk/gtk.h>

#include "wording/parameters.h"

/* Replaces what the grid holds. */
void ur_parameter_table_fill(GtkGrid *grid, const UrRoomParameters *parameters);
void ur_parameter_legend_fill(GtkGrid *grid);

/* A line for each doubt; NULL for none. */
char *ur_doubts_help(unsigned doubts);
