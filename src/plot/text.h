/* Plain text, never markup, in cairo's current colour. Safe from any thread; each thread keeps the
 * layouts that it used lately. */
#pragma once

#include "plot/style.h"

/* Zero is a good default for every member. */
typedef struct {
    double scale;     /* of the style's font size; 0 for 1 */
    double max_width; /* longer text ends in an ellipsis; 0 for no limit */
    bool wraps;       /* at max_width, in place of the ellipsis */
    bool bold;
    bool upward;             /* turned a quarter turn, to read from below */
    double align_x, align_y; /* the anchor within the text: 0 left or top, 1 right or bottom */
} UrTextFormat;

typedef struct {
    double width, height;
} UrSize;

/* Before any turn. */
UrSize ur_text_measure(const UrStyle *style, const char *text, UrTextFormat format);
UrSize ur_text_draw(const UrStyle *style, cairo_t *cr, const char *text, double x, double y,
                    UrTextFormat format);
