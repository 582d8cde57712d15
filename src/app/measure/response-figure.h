#pragma once

#include "plot/figure.h"

/* Each channel of a response in time and in frequency, against the largest value. No GTK. */
UrFigure *ur_response_figure(const char *title, const UrSignals *response);
