#include "plot/room-projection.h"

static const double MAX_ZOOM = 200;
/* Below this sine of the elevation, one pixel spans too much of the floor for dragging. */
static const double LEAST_TILT = 0.17;
static const double ZOOM_SNAP_PIXELS = 24;

static double along(const UrRoomViewport *viewport, UrVector point, UrVector direction)
{
    double sum = 0;
    for (int axis = 0; axis < 3; axis++)
        sum += (point.axis[axis] - viewport->focus.axis[axis]) * direction.axis[axis];
    return sum;
}

static UrVector advance(UrVector point, UrVector direction, double distance)
{
    for (int axis = 0; axis < 3; axis++)
        point.axis[axis] += distance * direction.axis[axis];
    return point;
}

/* Moves a point parallel to the page. */
static UrVector slide(const UrRoomViewport *viewport, UrVector point, double dx, double dy)
{
    point = advance(point, viewport->right, dx / viewport->scale);
    return advance(point, viewport->up, -dy / viewport->scale);
}

UrPixel ur_room_project(const UrRoomViewport *viewport, UrVector point)
{
    const UrRect area = viewport->area;
    return (UrPixel){
        area.x + area.width / 2 + viewport->scale * along(viewport, point, viewport->right),
        area.y + area.height / 2 - viewport->scale * along(viewport, point, viewport->up),
    };
}

double ur_room_depth(const UrRoomViewport *viewport, UrVector point)
{
    return along(viewport, point, viewport->toward);
}

static double distance_to(UrRect rect, UrPixel pixel)
{
    return hypot(pixel.x - CLAMP(pixel.x, rect.x, rect.x + rect.width),
                 pixel.y - CLAMP(pixel.y, rect.y, rect.y + rect.height));
}

UrRect ur_room_bounds(const UrRoomViewport *viewport)
{
    return viewport->show == UR_SHOW_3D ? viewport->cell : viewport->area;
}

bool ur_room_shows_point(const UrRoomView *view, const UrRoomViewport *viewport,
                         const UrRoomPoint *point)
{
    return (point->chosen || view->show != UR_SHOW_IMAGES) &&
           distance_to(ur_room_bounds(viewport), ur_room_project(viewport, point->position)) < 0.5;
}

const UrRoomViewport *ur_room_viewport_at(const UrRoomLayout *layout, UrPixel pixel)
{
    const UrRoomViewport *nearest = layout->viewports;
    for (size_t n = 1; n < layout->count; n++)
        if (distance_to(layout->viewports[n].cell, pixel) < distance_to(nearest->cell, pixel))
            nearest = &layout->viewports[n];
    return nearest;
}

int ur_room_compare_points(const UrRoomViewport *viewport, const UrRoomPoint *a,
                           const UrRoomPoint *b)
{
    if ((a->kind == UR_ROOM_LISTENER) != (b->kind == UR_ROOM_LISTENER))
        return a->kind == UR_ROOM_LISTENER ? 1 : -1;
    if (a->chosen != b->chosen)
        return a->chosen ? 1 : -1;
    const double nearer =
        ur_room_depth(viewport, a->position) - ur_room_depth(viewport, b->position);
    return (nearer > 0) - (nearer < 0);
}

/* A ball that fills much of the view is passed over, or the view could not be turned. */
static const UrRoomPoint *ball_at(const UrRoomSketch *sketch, const UrRoomViewport *viewport,
                                  UrPixel pixel)
{
    const double widest = fmin(viewport->area.width, viewport->area.height) / 4;
    for (size_t n = 0; n < sketch->point_count; n++) {
        const UrRoomPoint *point = &sketch->points[n];
        const UrPixel at = ur_room_project(viewport, point->position);
        const double radius = point->radius * viewport->scale;
        if (hypot(at.x - pixel.x, at.y - pixel.y) < radius && radius < widest &&
            ur_room_shows_point(&sketch->view, viewport, point))
            return point;
    }
    return NULL;
}

const UrRoomPoint *ur_room_point_at(const UrRoomSketch *sketch, const UrRoomViewport *viewport,
                                    UrPixel pixel, double radius)
{
    const double same_place = 0.5;
    const UrRoomPoint *found = NULL;
    double least = INFINITY;
    for (size_t n = 0; n < sketch->point_count; n++) {
        const UrRoomPoint *point = &sketch->points[n];
        const UrPixel at = ur_room_project(viewport, point->position);
        const double distance = hypot(at.x - pixel.x, at.y - pixel.y);
        if (distance > radius || !ur_room_shows_point(&sketch->view, viewport, point))
            continue;
        if (!found || distance < least - same_place ||
            (distance < least + same_place && ur_room_compare_points(viewport, point, found) > 0)) {
            found = point;
            least = distance;
        }
    }
    return found ? found : ball_at(sketch, viewport, pixel);
}

UrVector ur_room_drag(const UrRoomViewport *viewport, UrVector start, double dx, double dy,
                      bool vertical)
{
    const double right = dx / viewport->scale, up = -dy / viewport->scale;
    if (viewport->show != UR_SHOW_3D) {
        start.axis[ur_room_axis_across(viewport->show)] += right;
        start.axis[ur_room_axis_up(viewport->show)] += up;
        return start;
    }
    const double tilt = viewport->toward.z;
    if (!vertical)
        start = advance(start, viewport->right, right);
    if (vertical || tilt < LEAST_TILT) {
        start.z += up / fmax(viewport->up.z, LEAST_TILT);
        return start;
    }
    const UrVector away = {{-viewport->right.y, viewport->right.x, 0}};
    return advance(start, away, up / tilt);
}

UrRoomView ur_room_orbit(UrRoomView view, double azimuth_change, double elevation_change)
{
    view.azimuth = remainder(view.azimuth + azimuth_change, 360);
    view.elevation = CLAMP(view.elevation + elevation_change, 0, 90);
    return view;
}

/* Keeps the room in sight; at a zoom of 1 it is centred again. */
static UrRoomView looking_at(const UrRoomSketch *sketch, UrVector focus, double zoom)
{
    UrRoomView view = sketch->view;
    const UrVector extent = ur_room_sketch_extent(sketch);
    view.zoom = zoom;
    for (int axis = 0; axis < 3; axis++) {
        const double limit = extent.axis[axis] / 2 * (1 - 1 / zoom);
        view.shift.axis[axis] = CLAMP(focus.axis[axis] - sketch->centre.axis[axis], -limit, limit);
    }
    return view;
}

UrRoomView ur_room_zoom(const UrRoomSketch *sketch, const UrRoomViewport *viewport, UrPixel pixel,
                        double factor)
{
    /* Takes the depth from a nearby point, so that this point stays in sight in every view. */
    const UrRoomPoint *near = ur_room_point_at(sketch, viewport, pixel, ZOOM_SNAP_PIXELS);
    const UrVector known = near ? near->position : viewport->focus;
    const UrPixel at = ur_room_project(viewport, known);
    const UrVector anchor = slide(viewport, known, pixel.x - at.x, pixel.y - at.y);

    const double wanted = sketch->view.zoom * factor;
    const double zoom = wanted < 1.001 ? 1 : fmin(wanted, MAX_ZOOM);
    UrVector focus;
    for (int axis = 0; axis < 3; axis++)
        focus.axis[axis] = anchor.axis[axis] + (viewport->focus.axis[axis] - anchor.axis[axis]) *
                                                   sketch->view.zoom / zoom;
    return looking_at(sketch, focus, zoom);
}

UrRoomView ur_room_pan(const UrRoomSketch *sketch, const UrRoomViewport *viewport, double dx,
                       double dy)
{
    return looking_at(sketch, slide(viewport, viewport->focus, -dx, -dy), sketch->view.zoom);
}
