/* A surface with its style and resolution, and the strokes that every part of a figure uses. */
#pragma once

#include "plot/series.h"
#include "plot/text.h"

typedef struct {
    cairo_t *cr;
    const UrStyle *style;
    double em;    /* the font size */
    double line;  /* the height of a line of text */
    double unit;  /* one pixel at the usual font size */
    double scale; /* device pixels in a user unit; 0 on a vector surface */
} UrCanvas;

UrCanvas ur_canvas(cairo_t *cr, const UrStyle *style);

/* To the nearest edge between device pixels. */
double ur_canvas_snap(const UrCanvas *canvas, double position);
UrRect ur_canvas_snap_rect(const UrCanvas *canvas, UrRect rect);

void ur_canvas_ink(const UrCanvas *canvas, UrInk ink);
/* Whether `rect` overlaps no UrRect in `taken`. */
bool ur_rect_is_free(const GArray *taken, UrRect rect);

/* Draws text in one ink, and returns its size. */
UrSize ur_canvas_text(const UrCanvas *canvas, UrInk ink, const char *text, double x, double y,
                      UrTextFormat format);

/* Adds a crisp, thin line to the path, to be filled. Either `width` or `height` is 0. */
void ur_canvas_hairline(const UrCanvas *canvas, double x, double y, double width, double height);
void ur_canvas_outline(const UrCanvas *canvas, UrRect rect);

/* Sets the colour, width and dashes for a stroke. */
void ur_canvas_pen(const UrCanvas *canvas, UrPen pen);
void ur_canvas_symbol(const UrCanvas *canvas, UrPen pen, double x, double y);
/* A piece of line with its symbol, as legends show it. */
void ur_canvas_swatch(const UrCanvas *canvas, UrPen pen, double x, double y, double width);
void ur_canvas_shade(const UrCanvas *canvas, UrPen pen, UrRect rect);
