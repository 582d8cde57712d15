/* What is computed behind the sliders, and only while a pane shows it. */
#pragma once

#include "study/dr-curve.h"

/* The first UR_VARY_COUNT are the DR curves: a UrVaried is also a UrExtra. */
typedef enum { UR_EXTRA_SWEET_SPOT = UR_VARY_COUNT, UR_EXTRA_COUNT } UrExtra;

#define UR_EXTRA_BIT(extra) (1U << (unsigned)(extra))
