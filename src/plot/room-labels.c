#include "plot/room-labels.h"

enum { RINGS = 8, DIRECTIONS = 16 };

static bool is_free(const GArray *taken, UrRect rect)
{
    for (guint n = 0; n < taken->len; n++) {
        const UrRect other = g_array_index(taken, UrRect, n);
        if (rect.x < other.x + other.width && other.x < rect.x + rect.width &&
            rect.y < other.y + other.height && other.y < rect.y + rect.height)
            return false;
    }
    return true;
}

static bool lies_within(UrRect rect, UrRect bounds)
{
    return rect.x >= bounds.x && rect.x + rect.width <= bounds.x + bounds.width &&
           rect.y >= bounds.y && rect.y + rect.height <= bounds.y + bounds.height;
}

bool ur_room_take(GArray *taken, UrRect bounds, UrRect rect)
{
    if (!lies_within(rect, bounds) || !is_free(taken, rect))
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

bool ur_room_place_label(GArray *taken, UrRect bounds, UrPixel point, UrSize size, double gap,
                         double bearing, UrRect *place)
{
    for (int ring = 0; ring < RINGS; ring++)
        for (int n = 0; n < DIRECTIONS; n++) {
            const int steps = n % 2 ? -(n + 1) / 2 : n / 2;
            *place = beside(point, size, gap + 0.6 * ring * size.height,
                            bearing + steps * 2 * G_PI / DIRECTIONS);
            if (ur_room_take(taken, bounds, *place))
                return true;
        }
    return false;
}
