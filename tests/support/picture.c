#include "support/picture.h"

#include <string.h>

UrPicture ur_picture_draw(const UrFigure *figure, const UrView *view, UrStyle style, int width,
                          int height)
{
    UrPicture picture = {cairo_image_surface_create(CAIRO_FORMAT_ARGB32, width, height)};
    cairo_t *cr = cairo_create(picture.surface);
    picture.layout = ur_figure_draw(figure, view, &style, cr, width, height);
    g_assert_cmpint(cairo_status(cr), ==, CAIRO_STATUS_SUCCESS);
    cairo_destroy(cr);
    cairo_surface_flush(picture.surface);
    return picture;
}

void ur_picture_clear(UrPicture *picture)
{
    cairo_surface_destroy(picture->surface);
}

guint32 ur_picture_pixel(cairo_surface_t *surface, int x, int y)
{
    const size_t stride = cairo_image_surface_get_stride(surface);
    guint32 pixel;
    memcpy(&pixel, cairo_image_surface_get_data(surface) + y * stride + x * sizeof pixel,
           sizeof pixel);
    return pixel & 0xffffff;
}

bool ur_picture_equal(const UrPicture *a, const UrPicture *b)
{
    const size_t size = (size_t)cairo_image_surface_get_stride(a->surface) *
                        cairo_image_surface_get_height(a->surface);
    return memcmp(cairo_image_surface_get_data(a->surface),
                  cairo_image_surface_get_data(b->surface), size) == 0;
}
