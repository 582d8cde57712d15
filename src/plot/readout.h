/* The values under the cursor. */
#pragma once

#include "plot/view.h"

enum { UR_READOUT_MAX_ROWS = 10 };

typedef struct {
    const char *label; /* belongs to the figure */
    char value[48];    /* with its unit */
    UrPen pen;
    double x, y; /* of the point, in pixels; y may lie outside the frame */
} UrReadoutRow;

/* A plain value, good while its figure lasts. */
typedef struct {
    int plot;                  /* -1 if the cursor is over none */
    double x, y;               /* the cursor in data units */
    char position[96];         /* the same for people: "12.5 ms" */
    double cursor_x, cursor_y; /* in pixels */
    bool hairline;             /* whether the rows share one x */
    size_t row_count;
    UrReadoutRow rows[UR_READOUT_MAX_ROWS];
} UrReadout;

/* A row for each series that has a value there: its nearest point, or where many share the
 * pixel, their peak. */
UrReadout ur_figure_read(const UrFigure *figure, const UrLayout *layout, double x, double y);

/* All of it on one line, for a label or a screen reader. */
char *ur_readout_to_text(const UrReadout *readout);

/* A hairline, a dot on each series and a box of the values, to lay over the drawn figure. */
void ur_readout_draw(const UrReadout *readout, const UrLayout *layout, const UrStyle *style,
                     cairo_t *cr);
