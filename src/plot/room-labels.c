#include "plot/room-labels.h"

enum { MOST_RINGS = 5, DIRECTIONS = 16, LEAST_ROW = 3 };

static bool lies_within(UrRect rect, UrRect bounds)
{
    return rect.x >= bounds.x && rect.x + rect.width <= bounds.x + bounds.width &&
           rect.y >= bounds.y && rect.y + rect.height <= bounds.y + bounds.height;
}

bool ur_room_take(GArray *taken, UrRect bounds, UrRect rect)
{
    if (!lies_within(rect, bounds) || !ur_rect_is_free(taken, rect))
        return false;
    g_array_append_val(taken, rect);
    return true;
}

/* The rectangle in that direction whose edge is `gap` from the point along one axis. */
static UrRect beside(UrPixel point, UrSize size, double gap, double angle)
{
    const double dx = cos(angle), dy = sin(angle);
    const double distance =
        1 / fmax(fabs(dx) / (size.width / 2 + gap), fabs(dy) / (size.height / 2 + gap));
    return (UrRect){point.x + distance * dx - size.width / 2,
                    point.y + distance * dy - size.height / 2, size.width, size.height};
}

/* Away from the neighbours, so that a cluster's labels fan out; above and to the right if alone. */
static double free_bearing(const UrRoomContext *context, UrPixel at)
{
    double x = 0.02, y = -0.02;
    for (size_t n = 0; n < context->sketch->point_count; n++) {
        const UrPixel other =
            ur_room_project(context->viewport, context->sketch->points[n].position);
        const double dx = (at.x - other.x) / context->canvas->em;
        const double dy = (at.y - other.y) / context->canvas->em;
        x += dx / (1 + dx * dx + dy * dy);
        y += dy / (1 + dx * dx + dy * dy);
    }
    return atan2(y, x);
}

static UrTextFormat label_format(const UrCanvas *canvas, bool bold)
{
    return (UrTextFormat){
        .scale = 0.9, .max_width = 10 * canvas->em, .bold = bold, .align_x = 0.5, .align_y = 0.5};
}

static bool find_place(const UrRoomContext *context, UrRoomLabel *label, double gap)
{
    const UrCanvas *canvas = context->canvas;
    const UrSize text =
        ur_text_measure(canvas->style, label->text, label_format(canvas, label->bold));
    const UrSize size = {text.width + 3 * canvas->unit, canvas->em};
    const double bearing = free_bearing(context, label->point);
    const UrRect bounds = ur_room_bounds(context->viewport);
    /* In a small view, a label that stands far off seems to name another point. */
    const int side = (int)(fmin(bounds.width, bounds.height) / canvas->em);
    const int rings = CLAMP(side / 4, label->bold ? 2 : 1, MOST_RINGS);
    for (int ring = 0; ring < rings; ring++)
        for (int n = 0; n < DIRECTIONS; n++) {
            const int steps = n % 2 ? -(n + 1) / 2 : n / 2;
            label->place = beside(label->point, size, gap + 0.6 * ring * size.height,
                                  bearing + steps * 2 * G_PI / DIRECTIONS);
            if (ur_room_take(context->taken, bounds, label->place))
                return true;
        }
    return false;
}

static bool is_shown(const UrRoomContext *context, const UrRoomPoint *point)
{
    return ur_room_shows_point(&context->sketch->view, context->viewport, point);
}

/* How many points from this one on share its label. */
static size_t row_length(const UrRoomContext *context, const UrRoomPoint *first)
{
    const UrRoomPoint *end = context->sketch->points + context->sketch->point_count,
                      *next = first + 1;
    for (; next < end && !first->chosen && !next->chosen; next++) {
        const UrPixel a = ur_room_project(context->viewport, next[-1].position);
        const UrPixel b = ur_room_project(context->viewport, next->position);
        if (next->kind != first->kind || !next->label || next->is_ear || first->is_ear ||
            !is_shown(context, next) || hypot(a.x - b.x, a.y - b.y) > context->canvas->em)
            break;
    }
    return next - first >= LEAST_ROW ? next - first : 1;
}

static UrRoomLabel label_for(const UrRoomContext *context, const UrRoomPoint *first, size_t count)
{
    const UrRect bounds = ur_room_bounds(context->viewport);
    const bool named = context->sketch->view.show != UR_SHOW_IMAGES &&
                       fmin(bounds.width, bounds.height) > 22 * context->canvas->em;
    return (UrRoomLabel){
        .text = count > 1 ? g_strjoin("–", first->label, first[count - 1].label, NULL)
                          : g_strjoin(" ", first->label, named ? first->name : NULL, NULL),
        .bold = first->chosen,
        .point = ur_room_project(context->viewport, first[count / 2].position),
    };
}

static void clear_label(void *label)
{
    g_free(((UrRoomLabel *)label)->text);
}

GArray *ur_room_place_labels(const UrRoomContext *context, double radius)
{
    GArray *labels = g_array_new(FALSE, FALSE, sizeof(UrRoomLabel));
    g_array_set_clear_func(labels, clear_label);
    for (int chosen = 1; chosen >= 0; chosen--)
        for (size_t n = 0; n < context->sketch->point_count; n++) {
            const UrRoomPoint *point = &context->sketch->points[n];
            if (point->chosen != chosen || !point->label || !is_shown(context, point))
                continue;
            const size_t count = row_length(context, point);
            UrRoomLabel label = label_for(context, point, count);
            if (find_place(context, &label, radius + 0.5 * context->canvas->unit))
                g_array_append_val(labels, label);
            else
                clear_label(&label);
            n += count - 1;
        }
    return labels;
}

/* Only for a label that stands off from its point. */
static void draw_leader(const UrRoomContext *context, const UrRoomLabel *label, double radius)
{
    const UrPixel from = label->point;
    const UrRect place = label->place;
    const UrPixel to = {CLAMP(from.x, place.x, place.x + place.width),
                        CLAMP(from.y, place.y, place.y + place.height)};
    if (fmax(fabs(to.x - from.x), fabs(to.y - from.y)) <= radius + 2 * context->canvas->unit)
        return;
    cairo_move_to(context->canvas->cr, from.x, from.y);
    cairo_line_to(context->canvas->cr, to.x, to.y);
    ur_room_context_stroke(context, UR_INK_DIM_TEXT, 1, 0.7);
}

void ur_room_draw_labels(const UrRoomContext *context, double radius)
{
    const UrCanvas *canvas = context->canvas;
    g_autoptr(GArray) labels = ur_room_place_labels(context, radius);
    for (guint n = 0; n < labels->len; n++)
        draw_leader(context, &g_array_index(labels, UrRoomLabel, n), radius);
    for (guint n = 0; n < labels->len; n++) {
        const UrRoomLabel *label = &g_array_index(labels, UrRoomLabel, n);
        const UrRect place = label->place;
        ur_style_set_source(canvas->style, canvas->cr, UR_INK_BACKGROUND, 0.6);
        cairo_rectangle(canvas->cr, place.x, place.y, place.width, place.height);
        cairo_fill(canvas->cr);
        ur_canvas_text(canvas, UR_INK_TEXT, label->text, place.x + place.width / 2,
                       place.y + place.height / 2, label_format(canvas, label->bold));
    }
}
