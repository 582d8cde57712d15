#include "scene/heads.h"

#include "scene/patterns.h"

bool ur_scene_find_ears(const UrScene *scene, UrPointKind kind, size_t index, size_t ears[2])
{
    size_t members[UR_MAX_POINTS];
    if (kind == UR_SPEAKER ||
        ur_point_pattern_kind(ur_scene_point(scene, kind, index)) != UR_PATTERN_MEASURED ||
        ur_scene_set_of(scene, kind, index, members) != 2)
        return false;
    const int first = ur_scene_point(scene, kind, members[0])->pattern_channel;
    const int second = ur_scene_point(scene, kind, members[1])->pattern_channel;
    ears[0] = members[first > second];
    ears[1] = members[first < second];
    return MIN(first, second) == 1 && MAX(first, second) == 2;
}

static bool is_in_set(const UrScene *scene, UrPointKind kind, size_t index)
{
    size_t members[UR_MAX_POINTS];
    return ur_scene_set_of(scene, kind, index, members) > 1;
}

void ur_scene_turn_together(UrScene *scene, UrPointKind kind, double degrees)
{
    if (degrees == 0)
        return;
    const size_t count = ur_scene_point_count(scene, kind);
    bool stays[UR_MAX_POINTS];
    UrAim aims[UR_MAX_POINTS];
    double x = 0, y = 0, moving = 0;
    for (size_t i = 0; i < count; i++) {
        aims[i] = ur_scene_aim(scene, kind, i);
        stays[i] = is_in_set(scene, kind, i);
        if (stays[i])
            continue;
        moving++;
        x += (ur_scene_point(scene, kind, i)->position.x - x) / moving;
        y += (ur_scene_point(scene, kind, i)->position.y - y) / moving;
    }
    const UrVector turn = ur_aim_direction((UrAim){degrees});
    for (size_t i = 0; i < count; i++) {
        UrPoint *point = ur_scene_point(scene, kind, i);
        if (point->pattern) {
            point->aim[0] = remainder(aims[i].azimuth + degrees, 360);
            point->aim[1] = aims[i].elevation;
        }
        if (stays[i])
            continue;
        const double along = point->position.x - x, across = point->position.y - y;
        point->position.x = x + turn.x * along - turn.y * across;
        point->position.y = y + turn.y * along + turn.x * across;
    }
}

bool ur_scene_can_turn(const UrScene *scene, UrPointKind kind)
{
    for (size_t i = 0; i < ur_scene_point_count(scene, kind); i++) {
        const UrPoint *point = ur_scene_point(scene, kind, i);
        const UrVector first = ur_scene_point(scene, kind, 0)->position;
        if (point->pattern || point->position.x != first.x || point->position.y != first.y)
            return true;
    }
    return false;
}
