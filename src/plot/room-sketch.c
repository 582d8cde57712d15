#include "plot/room-sketch.h"

UrRoomView ur_room_view_default(UrRoomShow show)
{
    return (UrRoomView){
        .show = show,
        .order = show == UR_SHOW_IMAGES ? 2 : 1,
        .azimuth = 28,
        .elevation = 24,
        .zoom = 1,
    };
}

UrVector ur_room_sketch_extent(const UrRoomSketch *sketch)
{
    const int rooms = sketch->view.show == UR_SHOW_IMAGES ? 2 * sketch->view.order + 1 : 1;
    return (UrVector){{rooms * sketch->size.x, rooms * sketch->size.y, rooms * sketch->size.z}};
}

void ur_room_sketch_free(UrRoomSketch *sketch)
{
    for (size_t n = 0; n < sketch->point_count; n++) {
        g_free(sketch->points[n].label);
        g_free(sketch->points[n].name);
    }
    g_free(sketch->points);
    g_free(sketch->echoes);
    g_free(sketch);
}
