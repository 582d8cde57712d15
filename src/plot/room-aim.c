#include "plot/room-aim.h"

static const double MARGIN_PIXELS = 3, SHORTEST_PIXELS = 10, USUAL_PIXELS = 19, LONGEST_PIXELS = 46;
static const double HEAD_RADII = 1.9;

/* How far one may go from `at`, in steps of `step`, and stay within a stretch. */
static double steps_within(double at, double step, double start, double size)
{
    return fabs(step) < 1e-6
               ? INFINITY
               : ((step > 0 ? start + size - MARGIN_PIXELS : start + MARGIN_PIXELS) - at) / step;
}

UrVector ur_room_aim_tip(const UrRoomViewport *viewport, const UrRoomPoint *point)
{
    const UrRect bounds = ur_room_bounds(viewport);
    const UrPixel at = ur_room_project(viewport, point->position);
    const double wanted =
        fmax(CLAMP(fmax(bounds.width, bounds.height) / 8, USUAL_PIXELS, LONGEST_PIXELS),
             point->is_ear ? HEAD_RADII * UR_ROOM_HEAD_RADIUS_M * viewport->scale : 0);
    const double fitting =
        fmin(steps_within(at.x, ur_vector_dot(point->aim, viewport->right), bounds.x, bounds.width),
             steps_within(at.y, -ur_vector_dot(point->aim, viewport->up), bounds.y, bounds.height));
    const double length = CLAMP(fitting, SHORTEST_PIXELS, wanted) / viewport->scale;
    UrVector tip = point->position;
    for (int axis = 0; axis < 3; axis++)
        tip.axis[axis] += length * point->aim.axis[axis];
    return tip;
}

static double pixels_from(const UrRoomViewport *viewport, UrVector place, UrPixel pixel)
{
    const UrPixel at = ur_room_project(viewport, place);
    return hypot(at.x - pixel.x, at.y - pixel.y);
}

const UrRoomPoint *ur_room_aim_at(const UrRoomSketch *sketch, const UrRoomViewport *viewport,
                                  UrPixel pixel, double radius)
{
    const UrRoomPoint *found = NULL, *near = ur_room_point_at(sketch, viewport, pixel, radius);
    /* An arrow that is seen end on must not keep its point from being moved. */
    double least =
        near ? fmin(radius, pixels_from(viewport, near->position, pixel) - MARGIN_PIXELS) : radius;
    for (size_t n = 0; n < sketch->point_count; n++) {
        const UrRoomPoint *point = &sketch->points[n];
        if (!ur_room_has_aim(point) || !ur_room_shows_point(&sketch->view, viewport, point))
            continue;
        const double distance = pixels_from(viewport, ur_room_aim_tip(viewport, point), pixel);
        if (distance < least) {
            found = point;
            least = distance;
        }
    }
    return found;
}

UrAim ur_room_drag_aim(const UrRoomViewport *viewport, const UrRoomPoint *start, double dx,
                       double dy, bool vertical)
{
    const UrVector tip = ur_room_drag(viewport, ur_room_aim_tip(viewport, start), dx, dy, vertical);
    const UrAim before = ur_aim_towards((UrVector){0}, start->aim);
    const UrAim after = ur_aim_towards(start->position, tip);
    const bool tilts = viewport->show == UR_SHOW_3D ? vertical : viewport->show != UR_SHOW_PLAN;
    return (UrAim){round(tilts ? before.azimuth : after.azimuth) + 0.0,
                   round(tilts ? after.elevation : before.elevation) + 0.0};
}
