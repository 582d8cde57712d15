#include "plot/style.h"

#include <glib.h>

/* The hues follow Okabe and Ito's palette, lightened for the dark theme. */
static const guint32 shades[UR_INK_COUNT][3] = {
    [UR_INK_BLUE] = {0x0072b2, 0x56b4e9, 0x0072b2},
    [UR_INK_ORANGE] = {0xe06a00, 0xff9d4d, 0xe06a00},
    [UR_INK_GREEN] = {0x009e73, 0x2fc79b, 0x009e73},
    [UR_INK_PURPLE] = {0xb8569a, 0xe09ac2, 0xb8569a},
    [UR_INK_SKY] = {0x56b4e9, 0xbfe3f7, 0x56b4e9},
    [UR_INK_YELLOW] = {0xd9a400, 0xf0e442, 0xd9a400},
    [UR_INK_GREY] = {0x77767b, 0xa8a7ac, 0x707070},
    [UR_INK_TEXT] = {0x2e2e32, 0xf0f0f0, 0x000000},
    [UR_INK_DIM_TEXT] = {0x5e5c64, 0xb8b7b4, 0x404040},
    [UR_INK_FRAME] = {0xb4b3b0, 0x626166, 0x404040},
    [UR_INK_GRID] = {0xeaeaea, 0x343434, 0xe2e2e2},
    [UR_INK_BACKGROUND] = {0xffffff, 0x1e1e1e, 0xffffff},
};

static UrColour unpack(guint32 rgb)
{
    return (UrColour){(rgb >> 16) / 255.0, (rgb >> 8 & 0xff) / 255.0, (rgb & 0xff) / 255.0};
}

double ur_style_font_size(const UrStyle *style)
{
    return style->font_size > 0 ? style->font_size : 11;
}

UrColour ur_style_colour(const UrStyle *style, UrInk ink)
{
    return unpack(shades[ink][style->theme]);
}

void ur_style_set_source(const UrStyle *style, cairo_t *cr, UrInk ink, double alpha)
{
    const UrColour colour = ur_style_colour(style, ink);
    cairo_set_source_rgba(cr, colour.red, colour.green, colour.blue, alpha);
}

UrColour ur_heat_colour(double fraction)
{
    /* Nine even stops along van der Walt and Smith's viridis. */
    static const guint32 stops[] = {0x440154, 0x472d7b, 0x3b528b, 0x2c728e, 0x21918c,
                                    0x28ae80, 0x5ec962, 0xaddc30, 0xfde725};
    const size_t last = G_N_ELEMENTS(stops) - 1;
    const double position = CLAMP(fraction, 0, 1) * last;
    const size_t index = MIN((size_t)position, last - 1);
    const double share = position - index;
    const UrColour a = unpack(stops[index]), b = unpack(stops[index + 1]);
    return (UrColour){a.red + share * (b.red - a.red), a.green + share * (b.green - a.green),
                      a.blue + share * (b.blue - a.blue)};
}
