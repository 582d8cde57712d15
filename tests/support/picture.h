/* A figure drawn into memory, to look at pixel by pixel. */
#pragma once

#include "plot/draw.h"

typedef struct {
    cairo_surface_t *surface;
    UrLayout layout;
} UrPicture;

/* Fails the test if cairo reports an error. */
UrPicture ur_picture_draw(const UrFigure *figure, const UrView *view, UrStyle style, int width,
                          int height);
void ur_picture_clear(UrPicture *picture);

/* As 0xRRGGBB. */
guint32 ur_picture_pixel(cairo_surface_t *surface, int x, int y);
bool ur_picture_equal(const UrPicture *a, const UrPicture *b);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(UrPicture, ur_picture_clear)
