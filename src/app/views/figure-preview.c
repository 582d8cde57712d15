#include "app/views/figure-preview.h"

#include <math.h>

#include "app/software/picture.h"

enum { TABLE_ROWS = 22 };
static const double POINTS_PER_MM = 72 / 25.4;

static char *first_rows(GBytes *csv)
{
    size_t size, end = 0;
    const char *text = g_bytes_get_data(csv, &size);
    GString *rows = g_string_new(NULL);
    for (int row = 0; end < size && row < TABLE_ROWS; end++) {
        row += text[end] == '\n';
        if (text[end] != '\r')
            g_string_append_c(rows, text[end]);
    }
    return g_string_free(g_string_append(rows, end < size ? "…" : ""), FALSE);
}

bool ur_figure_preview_make(void *data, const UrProgress *progress, GError **error)
{
    UrFigurePreview *preview = data;
    UrFigureOutput *output = preview->output;
    const UrFigureExport *settings = &output->settings;
    if (!ur_figure_export_check(settings, error))
        return false;
    if (settings->format == UR_FIGURE_CSV) {
        output->bytes = ur_figure_export_bytes(output->figure, &output->view, settings, error);
        preview->table = output->bytes ? first_rows(output->bytes) : NULL;
        return output->bytes != NULL;
    }
    const double pixels_per_mm =
        fmin(preview->width / settings->width_mm, preview->height / settings->height_mm);
    cairo_t *cr = ur_picture_begin((int)round(settings->width_mm * pixels_per_mm),
                                   (int)round(settings->height_mm * pixels_per_mm), preview->scale);
    cairo_set_source_rgb(cr, 1, 1, 1);
    cairo_paint(cr);
    cairo_scale(cr, pixels_per_mm / POINTS_PER_MM, pixels_per_mm / POINTS_PER_MM);
    ur_figure_export_draw(output->figure, &output->view, settings, cr);
    preview->page = ur_picture_end(cr);
    return true;
}

void ur_figure_preview_free(void *data)
{
    UrFigurePreview *preview = data;
    ur_figure_output_free(preview->output);
    g_clear_object(&preview->page);
    g_free(preview->table);
    g_free(preview);
}
