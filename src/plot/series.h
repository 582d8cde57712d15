/* One curve's values, with what it takes to draw a million of them quickly. */
#pragma once

#include "core/signals.h"
#include "plot/axis.h"
#include "plot/style.h"

typedef enum { UR_DASH_SOLID, UR_DASH_LONG, UR_DASH_DOTS, UR_DASH_MIXED, UR_DASH_NO_LINE } UrDash;

typedef enum {
    UR_SYMBOL_NONE,
    UR_SYMBOL_CIRCLE,
    UR_SYMBOL_SQUARE,
    UR_SYMBOL_DIAMOND,
    UR_SYMBOL_TRIANGLE,
    UR_SYMBOL_STAR,
} UrSymbol;

typedef struct {
    UrInk ink;
    UrDash dash;
    UrSymbol symbol;
    bool hollow; /* the symbol */
    bool faint;  /* thinner and paler, for what is there only to compare with */
} UrPen;

typedef struct UrSeries UrSeries;

void ur_series_free(UrSeries *series);
