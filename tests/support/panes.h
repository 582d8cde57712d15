/* Building panes, and reading what they show. */
#pragma once

#include "panes/pane.h"

/* `variant` is NULL for the default. */
UrFigure *ur_test_pane(const char *id, const char *variant, UrPaneInput input);
/* Builds, draws and exports every variant, and checks that synthetic data say so. */
void ur_test_every_pane(const UrPaneInput *input);

/* Fails the test if there is none. */
const UrSeries *ur_test_series(const UrFigure *figure, size_t plot, const char *label);
/* The first whose label starts so, or NULL. */
const UrMark *ur_test_mark(const UrFigure *figure, size_t plot, const char *start);
double ur_test_value_at(const UrSeries *series, double x);
