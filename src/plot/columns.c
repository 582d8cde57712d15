#include "plot/columns.h"

#include <math.h>

enum {
    STRIPS = 3, /* subpixel columns in a pixel */
    STEPS = 4,  /* subpixel rows in a pixel */
    MAX_ROWS = G_MAXINT16 / STEPS - 1,
};

/* How far up and down the line reaches in each strip, in device pixels from the area's top. */
typedef struct {
    int count;
    float *top, *bottom;
} Reach;

static void touch(Reach *reach, int strip, double a, double b)
{
    const float top = (float)MIN(a, b), bottom = (float)MAX(a, b);
    reach->top[strip] = MIN(top, reach->top[strip]);
    reach->bottom[strip] = MAX(bottom, reach->bottom[strip]);
}

/* x is in strips. */
static void add_segment(Reach *reach, UrVertex from, UrVertex to)
{
    if (to.x < 0 || from.x >= reach->count)
        return;
    const int first = (int)MAX(from.x, 0), last = (int)MIN(to.x, reach->count - 1);
    const double slope = (to.y - from.y) / MAX(to.x - from.x, 1e-9);
    double y = from.x < 0 ? from.y - slope * from.x : from.y;
    for (int strip = first; strip <= last; strip++) {
        const double next = to.x < strip + 1 ? to.y : from.y + slope * (strip + 1 - from.x);
        touch(reach, strip, y, next);
        y = next;
    }
}

static void fill_row(guint8 *restrict row, const gint16 *restrict tops,
                     const gint16 *restrict bottoms, int width, gint16 top)
{
    const gint16 bottom = (gint16)(top + STEPS);
    for (int x = 0; x < width; x++) {
        gint16 covered = 0;
        for (int s = 0; s < STRIPS; s++) {
            const gint16 high = MAX(tops[s * width + x], top);
            const gint16 low = MIN(bottoms[s * width + x], bottom);
            const gint16 overlap = (gint16)(low - high);
            covered = (gint16)(covered + MAX(overlap, (gint16)0));
        }
        row[x] = (guint8)(covered * (255 / (STRIPS * STEPS)));
    }
}

/* Dilates the line's extent by a square `pen` strips wide, and paints the rows that it covers. */
static void paint_reach(const UrCanvas *canvas, const Reach *reach, int pen, int width, int height)
{
    g_autofree gint16 *tops = g_new(gint16, (size_t)2 * STRIPS * width);
    gint16 *bottoms = tops + STRIPS * width;
    const float radius = 0.45f * (float)pen / STRIPS;
    int first_row = height, end_row = 0;
    for (int strip = 0; strip < STRIPS * width; strip++) {
        float top = INFINITY, bottom = -INFINITY;
        for (int k = strip; k < strip + pen; k++) {
            top = MIN(reach->top[k], top);
            bottom = MAX(reach->bottom[k], bottom);
        }
        const int slot = strip % STRIPS * width + strip / STRIPS;
        tops[slot] = (gint16)(CLAMP(top - radius, 0, height) * STEPS + 0.5f);
        bottoms[slot] = (gint16)(CLAMP(bottom + radius, 0, height) * STEPS + 0.5f);
        if (tops[slot] < bottoms[slot]) {
            first_row = MIN(first_row, tops[slot] / STEPS);
            end_row = MAX(end_row, (bottoms[slot] + STEPS - 1) / STEPS);
        }
    }
    if (first_row >= end_row)
        return;

    cairo_surface_t *mask = cairo_image_surface_create(CAIRO_FORMAT_A8, width, end_row - first_row);
    guint8 *pixels = cairo_image_surface_get_data(mask);
    const size_t stride = cairo_image_surface_get_stride(mask);
    for (int y = first_row; pixels && y < end_row; y++)
        fill_row(pixels + (y - first_row) * stride, tops, bottoms, width, (gint16)(y * STEPS));
    cairo_surface_mark_dirty(mask);
    cairo_mask_surface(canvas->cr, mask, 0, first_row);
    cairo_surface_destroy(mask);
}

static void paint_band(const UrCanvas *canvas, UrRect area, const UrVertex *vertices, size_t count,
                       double line_width)
{
    const double scale = canvas->scale;
    const int width = (int)lround(area.width * scale), height = (int)lround(area.height * scale);
    const int pen = MAX((int)lround(line_width * scale * STRIPS), STRIPS);
    if (width <= 0 || height <= 0)
        return;

    Reach reach = {.count = STRIPS * width + pen};
    g_autofree float *memory = g_new0(float, (size_t)2 * reach.count);
    reach.top = memory;
    reach.bottom = memory + reach.count;
    for (int strip = 0; strip < reach.count; strip++) {
        reach.top[strip] = INFINITY;
        reach.bottom[strip] = -INFINITY;
    }
    UrVertex previous = {0, NAN};
    for (size_t n = 0; n < count; n++) {
        const UrVertex vertex = {(vertices[n].x - area.x) * scale * STRIPS + (pen - 1) / 2.0,
                                 (vertices[n].y - area.y) * scale};
        if (!isnan(vertex.y))
            add_segment(&reach, isnan(previous.y) ? vertex : previous, vertex);
        previous = vertex;
    }

    cairo_save(canvas->cr);
    cairo_translate(canvas->cr, area.x, area.y);
    cairo_scale(canvas->cr, 1 / scale, 1 / scale);
    paint_reach(canvas, &reach, pen, width, height);
    cairo_restore(canvas->cr);
}

void ur_columns_paint(const UrCanvas *canvas, UrRect area, const UrVertex *vertices, size_t count,
                      double line_width)
{
    const double most = MAX_ROWS / canvas->scale;
    for (int band = 0; band * most < area.height; band++) {
        const UrRect part = {area.x, area.y + band * most, area.width,
                             fmin(most, area.height - band * most)};
        paint_band(canvas, part, vertices, count, line_width);
    }
}
