#include "import/placeholders.h"

#include "import/labels.h"
#include "scene/derived.h"

#define HALF_HEAD_M 0.09

/* Places are shares of the room's size, from its centre, and off its planes of symmetry. The
 * listener looks towards low x. */
static const UrVector head = {{0.19, -0.07, -0.06}};
static const UrVector channel_places[] = {
    [UR_FRONT_LEFT] = {{-0.22, -0.35, -0.04}},    [UR_FRONT_RIGHT] = {{-0.22, 0.21, -0.04}},
    [UR_FRONT_CENTRE] = {{-0.28, -0.07, -0.04}},  [UR_LOW_FREQUENCY] = {{-0.38, -0.23, -0.39}},
    [UR_BACK_LEFT] = {{0.43, -0.29, -0.04}},      [UR_BACK_RIGHT] = {{0.43, 0.15, -0.04}},
    [UR_BACK_CENTRE] = {{0.44, -0.07, -0.04}},    [UR_SIDE_LEFT] = {{0.24, -0.43, -0.04}},
    [UR_SIDE_RIGHT] = {{0.24, 0.29, -0.04}},      [UR_TOP_FRONT_LEFT] = {{-0.08, -0.29, 0.41}},
    [UR_TOP_FRONT_RIGHT] = {{-0.08, 0.15, 0.41}}, [UR_TOP_BACK_LEFT] = {{0.41, -0.29, 0.41}},
    [UR_TOP_BACK_RIGHT] = {{0.41, 0.15, 0.41}},
};

static UrChannelRole role_of(const UrScene *scene, UrPointKind kind, size_t index)
{
    const char *name = ur_scene_point(scene, kind, index)->name;
    return name ? ur_label_channel(name) : UR_NO_CHANNEL;
}

/* A bit for each point's channel; 0 if a point has none, or two have the same. */
static unsigned distinct_roles(const UrScene *scene, UrPointKind kind)
{
    unsigned roles = 0;
    for (size_t i = 0; i < ur_scene_point_count(scene, kind); i++) {
        const UrChannelRole role = role_of(scene, kind, i);
        if (role == UR_NO_CHANNEL || roles & 1U << role)
            return 0;
        roles |= 1U << role;
    }
    return roles;
}

static UrVector share_of(const UrScene *scene, UrPointKind kind, size_t index, unsigned roles)
{
    const double across = ((double)index + 0.5) / (double)ur_scene_point_count(scene, kind) - 0.5;
    if (kind == UR_SPEAKER)
        return roles ? channel_places[role_of(scene, kind, index)]
                     : (UrVector){{-0.27, 0.7 * across + 0.04, -0.04}};
    if (roles != (1U << UR_FRONT_LEFT | 1U << UR_FRONT_RIGHT))
        return (UrVector){{head.x, head.y + 0.3 * across, head.z}};
    const double ear = fmin(HALF_HEAD_M / scene->room.size.y, 0.2);
    const bool is_left = role_of(scene, kind, index) == UR_FRONT_LEFT;
    return (UrVector){{head.x, head.y + (is_left ? -ear : ear), head.z}};
}

void ur_add_placeholders(UrScene *scene)
{
    const UrVector centre = ur_scene_centre(scene);
    for (UrPointKind kind = UR_SPEAKER; kind <= UR_MICROPHONE; kind++) {
        const unsigned roles = distinct_roles(scene, kind);
        for (size_t i = 0; i < ur_scene_point_count(scene, kind); i++) {
            UrPoint *point = ur_scene_point(scene, kind, i);
            if (!isnan(point->position.x))
                continue;
            const UrVector share = share_of(scene, kind, i, roles);
            for (int axis = 0; axis < 3; axis++) {
                const double offset = share.axis[axis] * scene->room.size.axis[axis];
                point->position.axis[axis] = round(1000 * (centre.axis[axis] + offset)) / 1000;
            }
            point->placeholder = point->position;
        }
    }
}
