#include "plot/room-layout.h"

/* In units of the font size. */
static const double CAPTION = 1.5, LEAST_SIDE = 2.5;
static const double FLAT_LEFT = 4.1, FLAT_RIGHT = 1.0, FLAT_TOP = 0.7, FLAT_BOTTOM = 2.9;
static const double SOLID_LEFT = 3.8, SOLID_RIGHT = 1.0, SOLID_TOP = 0.8, SOLID_BOTTOM = 2.3;
/* In less space the 3-D view stands alone. */
static const double LEAST_MIXED_LENGTH = 22, LEAST_IMAGES_LENGTH = 34, LEAST_MIXED_BREADTH = 12.5;

static UrRect inset(UrRect rect, double left, double right, double top, double bottom)
{
    return (UrRect){rect.x + left, rect.y + top, fmax(rect.width - left - right, 1),
                    fmax(rect.height - top - bottom, 1)};
}

static UrRoomViewport facing(UrRoomShow show, double azimuth_degrees, double elevation_degrees)
{
    const double azimuth = azimuth_degrees * G_PI / 180, elevation = elevation_degrees * G_PI / 180;
    const double sin_a = sin(azimuth), cos_a = cos(azimuth);
    const double sin_e = sin(elevation), cos_e = cos(elevation);
    return (UrRoomViewport){
        .show = show,
        .right = {{cos_a, sin_a, 0}},
        .up = {{-sin_a * sin_e, cos_a * sin_e, cos_e}},
        .toward = {{sin_a * cos_e, -cos_a * cos_e, sin_e}},
    };
}

/* The length of a box's projection on a direction. */
static double reach(UrVector extent, UrVector direction)
{
    return fabs(extent.x * direction.x) + fabs(extent.y * direction.y) +
           fabs(extent.z * direction.z);
}

static double scale_to_fit(const UrRoomViewport *viewport, UrVector extent, UrRect area)
{
    return fmin(area.width / reach(extent, viewport->right),
                area.height / reach(extent, viewport->up));
}

static UrRoomViewport solid_viewport(const UrRoomView *view, UrVector extent, UrRect cell,
                                     double em)
{
    UrRoomViewport viewport = facing(UR_SHOW_3D, view->azimuth, view->elevation);
    viewport.cell = cell;
    viewport.area =
        inset(cell, SOLID_LEFT * em, SOLID_RIGHT * em, SOLID_TOP * em, SOLID_BOTTOM * em);
    /* The scale is capped at the default angle's, or the room would change size as it turns. */
    const UrRoomView usual = ur_room_view_default(view->show);
    const UrRoomViewport at_rest = facing(UR_SHOW_3D, usual.azimuth, usual.elevation);
    viewport.scale = fmin(scale_to_fit(&viewport, extent, viewport.area),
                          scale_to_fit(&at_rest, extent, viewport.area));
    return viewport;
}

/* Stacks one or two flat views at one scale, in the middle of `cell`. */
static void add_flat_views(UrRoomLayout *layout, const UrRoomShow *shows, size_t count,
                           UrVector extent, UrRect cell, double em)
{
    const bool captioned = layout->count > 0;
    const double above = (captioned ? CAPTION : FLAT_TOP) * em, least = LEAST_SIDE * em;
    const UrRect spare =
        inset(cell, FLAT_LEFT * em, FLAT_RIGHT * em, count * above, FLAT_BOTTOM * em);

    const double across = extent.axis[ur_room_axis_across(shows[0])];
    double tall[2] = {0};
    for (size_t n = 0; n < count; n++)
        tall[n] = extent.axis[ur_room_axis_up(shows[n])];
    double scale = fmin(spare.width / across, spare.height / (tall[0] + tall[1]));
    if (count == 2) /* a long, thin view still gets room for its labels */
        scale = fmin(scale, fmax(spare.height - least, 1) / fmax(tall[0], tall[1]));

    const double width = fmax(across * scale, least);
    double used = 0;
    for (size_t n = 0; n < count; n++)
        used += fmax(tall[n] * scale, least);
    const double x = spare.x + (spare.width - width) / 2;
    double y = cell.y + fmax(spare.height - used, 0) / 2;
    for (size_t n = 0; n < count; n++) {
        UrRoomViewport viewport =
            facing(shows[n], shows[n] == UR_SHOW_SIDE ? 90 : 0, shows[n] == UR_SHOW_PLAN ? 90 : 0);
        viewport.captioned = captioned;
        viewport.shares_x = n + 1 < count;
        viewport.scale = scale;
        viewport.area = (UrRect){x, y + above, width, fmax(tall[n] * scale, least)};
        viewport.cell =
            (UrRect){x - FLAT_LEFT * em, y, width + (FLAT_LEFT + FLAT_RIGHT) * em,
                     above + viewport.area.height + (viewport.shares_x ? 0 : FLAT_BOTTOM * em)};
        y += viewport.cell.height;
        layout->viewports[layout->count++] = viewport;
    }
}

/* The 3-D view, with flat ones beside it or, in a tall area, below it. */
static void add_mixed_views(UrRoomLayout *layout, const UrRoomSketch *sketch, UrRect area,
                            double em)
{
    static const UrRoomShow flat[] = {UR_SHOW_PLAN, UR_SHOW_FRONT};
    const size_t count = sketch->view.show == UR_SHOW_IMAGES ? 1 : 2;
    const UrVector extent = ur_room_sketch_extent(sketch);
    UrRect solid = area, rest = area;
    if (area.width >= 0.8 * area.height) {
        solid.width *= count == 1 ? 0.52 : 0.58;
        rest = inset(area, solid.width, 0, 0, 0);
    } else {
        solid.height *= 0.45;
        rest = inset(area, 0, 0, solid.height, 0);
    }
    layout->viewports[layout->count++] = solid_viewport(&sketch->view, extent, solid, em);
    add_flat_views(layout, flat, count, extent, rest, em);
}

UrRoomLayout ur_room_layout(const UrRoomSketch *sketch, UrRect area, double font_size)
{
    const UrRoomView *view = &sketch->view;
    const UrVector extent = ur_room_sketch_extent(sketch);
    UrRoomLayout layout = {0};

    const bool mixed = view->show == UR_SHOW_OVERVIEW || view->show == UR_SHOW_IMAGES;
    const double length = view->show == UR_SHOW_IMAGES ? LEAST_IMAGES_LENGTH : LEAST_MIXED_LENGTH;
    if (mixed && fmax(area.width, area.height) >= length * font_size &&
        fmin(area.width, area.height) >= LEAST_MIXED_BREADTH * font_size)
        add_mixed_views(&layout, sketch, area, font_size);
    else if (mixed || view->show == UR_SHOW_3D)
        layout.viewports[layout.count++] = solid_viewport(view, extent, area, font_size);
    else
        add_flat_views(&layout, &view->show, 1, extent, area, font_size);

    for (size_t n = 0; n < layout.count; n++) {
        layout.viewports[n].scale *= view->zoom;
        for (int axis = 0; axis < 3; axis++)
            layout.viewports[n].focus.axis[axis] =
                sketch->centre.axis[axis] + view->shift.axis[axis];
    }
    return layout;
}
