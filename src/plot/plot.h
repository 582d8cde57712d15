/* One pair of axes, and what is drawn between them. */
#pragma once

#include "plot/axis.h"
#include "plot/series.h"

typedef enum { UR_MARK_VERTICAL, UR_MARK_HORIZONTAL, UR_MARK_POINT, UR_MARK_SPAN } UrMarkKind;

/* A line at x or at y, a point at both, or a shaded span from x to x_end. */
typedef struct {
    UrMarkKind kind;
    double x, y, x_end;
    const char *label;  /* in the legend and in CSV; or NULL */
    const char *legend; /* replaces `label` in the legend, where equal entries are one; or NULL */
    UrPen pen;
} UrMark;

/* Cells that fill a rectangle, by row from the least y. NaN is left blank. */
typedef struct {
    size_t columns, rows;
    UrRange x, y; /* the centres of the outermost cells */
    UrAxis z;
    float *values;
} UrHeatMap;

typedef struct {
    const char *title; /* or NULL */
    UrAxis x, y;
    bool polar;        /* x is degrees, anticlockwise from the right; y is the radius */
    GPtrArray *series; /* UrSeries, from back to front */
    GArray *marks;     /* UrMark */
    UrHeatMap *map;    /* or NULL; with one, both axes have the same scale */
    GStringChunk *strings;
} UrPlot;

/* For UrFigure, which holds its plots by value. */
void ur_plot_init(UrPlot *plot, const char *title, UrAxis x, UrAxis y);
void ur_plot_clear(UrPlot *plot);

/* Takes the series over. */
UrSeries *ur_plot_add(UrPlot *plot, UrSeries *series, const char *label, UrPen pen);
/* These copy what they are given. */
void ur_plot_mark(UrPlot *plot, UrMark mark);
void ur_plot_set_map(UrPlot *plot, UrHeatMap map);

/* Gives each axis that has no `home` or no `limits` ones that suit the data. Call it last. */
void ur_plot_fit(UrPlot *plot);
