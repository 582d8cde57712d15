/* A figure's values as a table: a column of x, then one for each series that shares it. Shorter
 * columns end in empty fields. */
#pragma once

#include "plot/view.h"

/* `view` may be NULL. */
void ur_figure_write_csv(const UrFigure *figure, const UrView *view, GString *csv);
