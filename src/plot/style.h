/* Colours and type, for the screen and for print. */
#pragma once

#include <cairo.h>
#include <stdbool.h>

typedef enum { UR_THEME_LIGHT, UR_THEME_DARK, UR_THEME_PRINT } UrTheme;

/* A colour by its role; each theme has its own shade. The six hues stay apart for colour-blind
 * readers. */
typedef enum {
    UR_INK_BLUE,
    UR_INK_ORANGE,
    UR_INK_GREEN,
    UR_INK_PURPLE,
    UR_INK_SKY,
    UR_INK_YELLOW,
    UR_INK_GREY,
    UR_INK_TEXT,
    UR_INK_DIM_TEXT,
    UR_INK_FRAME,
    UR_INK_GRID,
    UR_INK_BACKGROUND,
    UR_INK_COUNT,
} UrInk;

enum { UR_HUE_COUNT = UR_INK_GREY };

typedef struct {
    double red, green, blue;
} UrColour;

typedef struct {
    double x, y, width, height;
} UrRect;

/* Zero is a good default for every member. Lengths are in cairo's user units. */
typedef struct {
    UrTheme theme;
    const char *font_family; /* NULL for a sans-serif */
    double font_size;        /* 0 for 11; lines, symbols and gaps scale with it */
    bool titled;             /* draws the figure's title and subtitle above it */
    bool transparent;        /* leaves the background unpainted */
} UrStyle;

double ur_style_font_size(const UrStyle *style);
UrColour ur_style_colour(const UrStyle *style, UrInk ink);
void ur_style_set_source(const UrStyle *style, cairo_t *cr, UrInk ink, double alpha);

/* A map's colour, evenly lighter from 0 to 1. */
UrColour ur_heat_colour(double fraction);
