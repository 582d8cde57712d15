#include "directions/transducer.h"

#include <glib.h>

#define DEGREE (G_PI / 180)

static bool same_numbers(const double *a, const double *b, size_t count)
{
    for (size_t n = 0; n < count; n++)
        if (a[n] != b[n])
            return false;
    return true;
}

bool ur_transducers_alike(const UrTransducer *a, const UrTransducer *b)
{
    return a->kind == b->kind && a->aim.azimuth == b->aim.azimuth &&
           a->aim.elevation == b->aim.elevation && a->measured == b->measured &&
           a->filter == b->filter &&
           same_numbers(a->coefficients, b->coefficients, G_N_ELEMENTS(a->coefficients)) &&
           same_numbers(a->directivity_db, b->directivity_db, UR_BAND_COUNT);
}

bool ur_transducers_equal(const UrTransducer *a, const UrTransducer *b)
{
    return a->channel == b->channel && ur_transducers_alike(a, b);
}

UrVector ur_aim_direction(UrAim aim)
{
    const double azimuth = aim.azimuth * DEGREE, elevation = aim.elevation * DEGREE;
    return (UrVector){
        {cos(azimuth) * cos(elevation), sin(azimuth) * cos(elevation), sin(elevation)}};
}

UrAim ur_aim_towards(UrVector from, UrVector to)
{
    const double x = to.x - from.x, y = to.y - from.y;
    return (UrAim){atan2(y, x) / DEGREE, atan2(to.z - from.z, hypot(x, y)) / DEGREE};
}

UrVector ur_ear_position(const UrTransducer *transducer, UrVector position)
{
    if (transducer->kind != UR_PATTERN_MEASURED || transducer->channel > 1)
        return position;
    const UrVector side =
        ur_aim_direction((UrAim){transducer->aim.azimuth + (transducer->channel ? -90 : 90), 0});
    for (int axis = 0; axis < 3; axis++)
        position.axis[axis] += UR_HEAD_RADIUS_M * side.axis[axis];
    return position;
}

UrAimFrame ur_aim_frame(UrAim aim)
{
    return (UrAimFrame){{ur_aim_direction(aim), ur_aim_direction((UrAim){aim.azimuth + 90, 0}),
                         ur_aim_direction((UrAim){aim.azimuth, aim.elevation + 90})}};
}

UrVector ur_frame_local(const UrAimFrame *frame, UrVector direction)
{
    return (UrVector){{ur_vector_dot(frame->axes[0], direction),
                       ur_vector_dot(frame->axes[1], direction),
                       ur_vector_dot(frame->axes[2], direction)}};
}
