#include "plot/readout.h"

#include <math.h>

#include "plot/trace.h"

#define TEXT_SCALE 0.92

static void draw_points(const UrCanvas *canvas, const UrReadout *readout, const UrFrame *frame)
{
    if (readout->hairline) {
        ur_style_set_source(canvas->style, canvas->cr, UR_INK_TEXT, 0.45);
        ur_canvas_hairline(canvas, readout->cursor_x, frame->area.y, 0, frame->area.height);
        cairo_fill(canvas->cr);
    }
    UrCanvas large = *canvas;
    large.unit *= 1.25;
    for (size_t r = 0; r < readout->row_count; r++) {
        const UrReadoutRow *row = &readout->rows[r];
        const UrPen ring = {.ink = row->pen.ink, .symbol = UR_SYMBOL_CIRCLE, .hollow = true};
        if (ur_frame_holds(frame, row->x, row->y))
            ur_canvas_symbol(&large, ring, row->x, row->y);
    }
}

/* Beside the cursor, on the side that has room, and inside `bounds`. */
static UrRect place_box(const UrCanvas *canvas, const UrReadout *readout, UrRect bounds)
{
    const UrTextFormat format = {.scale = TEXT_SCALE};
    const double em = canvas->em;
    double width = ur_text_measure(canvas->style, readout->position, format).width + em;
    for (size_t r = 0; r < readout->row_count; r++) {
        const UrReadoutRow *row = &readout->rows[r];
        width =
            fmax(width, ur_text_measure(canvas->style, row->label, format).width +
                            ur_text_measure(canvas->style, row->value, format).width + 2.6 * em);
    }
    width = fmin(width + em, bounds.width);
    const double height = (readout->row_count + 1) * canvas->line + 0.6 * em;
    const double right = bounds.x + bounds.width, bottom = bounds.y + bounds.height;
    const bool leftward = readout->cursor_x > bounds.x + bounds.width / 2;
    const bool upward = readout->cursor_y > bounds.y + bounds.height / 2;
    const double x = leftward ? readout->cursor_x - em - width : readout->cursor_x + em;
    const double y = upward ? readout->cursor_y - em - height : readout->cursor_y + em;
    return ur_canvas_snap_rect(canvas, (UrRect){fmax(fmin(x, right - width), bounds.x),
                                                fmax(fmin(y, bottom - height), 1), width, height});
}

static void draw_row(const UrCanvas *canvas, const UrReadoutRow *row, UrRect box, double y)
{
    const double em = canvas->em;
    ur_canvas_swatch(canvas, row->pen, box.x + 0.5 * em, y, 1.5 * em);
    const UrSize value =
        ur_canvas_text(canvas, UR_INK_TEXT, row->value, box.x + box.width - 0.5 * em, y,
                       (UrTextFormat){.scale = TEXT_SCALE, .align_x = 1, .align_y = 0.5});
    ur_canvas_text(canvas, UR_INK_DIM_TEXT, row->label, box.x + 2.3 * em, y,
                   (UrTextFormat){.scale = TEXT_SCALE,
                                  .max_width = fmax(box.width - value.width - 3.2 * em, 1),
                                  .align_y = 0.5});
}

void ur_readout_draw(const UrReadout *readout, const UrLayout *layout, const UrStyle *style,
                     cairo_t *cr)
{
    if (readout->plot < 0)
        return;
    const UrCanvas canvas = ur_canvas(cr, style);
    cairo_save(cr);
    draw_points(&canvas, readout, &layout->frames[readout->plot]);

    const UrRect box = place_box(&canvas, readout, layout->body);
    ur_style_set_source(style, cr, UR_INK_BACKGROUND, 0.93);
    cairo_rectangle(cr, box.x, box.y, box.width, box.height);
    cairo_fill(cr);
    ur_canvas_outline(&canvas, box);

    const double y = box.y + 0.3 * canvas.em + canvas.line / 2;
    ur_canvas_text(&canvas, UR_INK_TEXT, readout->position, box.x + 0.5 * canvas.em, y,
                   (UrTextFormat){.scale = TEXT_SCALE, .bold = true, .align_y = 0.5});
    for (size_t r = 0; r < readout->row_count; r++)
        draw_row(&canvas, &readout->rows[r], box, y + (r + 1) * canvas.line);
    cairo_restore(cr);
}
