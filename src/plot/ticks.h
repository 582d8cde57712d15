/* Where an axis gets its grid lines and numbers. */
#pragma once

#include "plot/quantity.h"
#include "plot/style.h"

enum { UR_MAX_TICKS = 96 };

typedef struct {
    double value;
    UrQuantityText label; /* empty for a minor tick */
} UrTick;

typedef struct {
    UrUnit unit; /* of the labels */
    int count;
    UrTick ticks[UR_MAX_TICKS];
} UrTicks;

/* Round values whose labels stay apart along an axis of this length. */
void ur_ticks_choose(UrTicks *ticks, const UrAxis *axis, UrRange range, double length,
                     bool vertical, const UrStyle *style);

/* That of the widest label. */
double ur_ticks_width(const UrTicks *ticks, const UrStyle *style);
