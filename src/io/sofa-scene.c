#include "io/sofa-scene.h"

#include "scene/derived.h"
#include "scene/heads.h"
#include "scene/patterns.h"

#define EAR_OFFSET_M 0.09 /* SOFA's usual one */

UrSofa *ur_sofa_for_scene(const UrScene *scene, size_t measurements)
{
    UrSofa *sofa =
        ur_sofa_new(measurements, scene->points.microphone_count, scene->points.speaker_count);
    const UrVector centre = ur_scene_centre(scene);
    for (int axis = 0; axis < 3; axis++) {
        sofa->corners[0].axis[axis] = centre.axis[axis] - scene->room.size.axis[axis] / 2;
        sofa->corners[1].axis[axis] = centre.axis[axis] + scene->room.size.axis[axis] / 2;
    }
    size_t ears[2];
    sofa->is_head = scene->points.microphone_count == 2 &&
                    ur_scene_find_ears(scene, UR_MICROPHONE, 0, ears) && ears[0] == 0;
    sofa->temperature = scene->room.air.temperature;
    sofa->speed = ur_scene_speed(scene);
    return sofa;
}

static UrPose aimed(UrVector position, UrAim aim)
{
    return ur_pose(position, ur_aim_direction(aim), (UrVector){.z = 1});
}

/* A lone point lends the whole its aim. An omnidirectional one has none of its own. */
static UrPose place_parts(const UrScene *scene, UrPointKind kind, UrAim aim, UrPose *parts)
{
    const size_t count = ur_scene_point_count(scene, kind);
    if (count == 1 && ur_scene_point(scene, kind, 0)->pattern)
        aim = ur_scene_aim(scene, kind, 0);
    UrPose whole = aimed((UrVector){0}, aim);
    for (size_t i = 0; i < count; i++)
        for (int axis = 0; axis < 3; axis++)
            whole.position.axis[axis] +=
                ur_scene_point(scene, kind, i)->position.axis[axis] / (double)count;
    const UrPose turned = aimed((UrVector){0}, aim);
    for (size_t i = 0; i < count; i++) {
        const UrPoint *point = ur_scene_point(scene, kind, i);
        const UrPose own =
            point->pattern ? aimed(point->position, ur_scene_aim(scene, kind, i)) : whole;
        parts[i] = (UrPose){ur_pose_sees(whole, point->position), ur_pose_sees(turned, own.view),
                            ur_pose_sees(turned, own.up)};
    }
    return whole;
}

void ur_sofa_place(UrSofa *sofa, size_t measurement, const UrScene *scene, double facing)
{
    UrPose *receivers = sofa->receivers + measurement * sofa->receiver_count;
    sofa->sources[measurement] = place_parts(scene, UR_SPEAKER, (UrAim){0},
                                             sofa->emitters + measurement * sofa->emitter_count);
    const UrAim aim = sofa->is_head ? ur_scene_aim(scene, UR_MICROPHONE, 0) : (UrAim){facing};
    sofa->listeners[measurement] = place_parts(scene, UR_MICROPHONE, aim, receivers);
    for (size_t ear = 0; sofa->is_head && ear < 2; ear++)
        receivers[ear].position.y = ear == 0 ? EAR_OFFSET_M : -EAR_OFFSET_M;
}

bool ur_sofa_write_scene(const char *path, const UrScene *scene, const UrSignals *responses,
                         GError **error)
{
    g_autoptr(UrSofa) sofa = ur_sofa_for_scene(scene, 1);
    ur_sofa_place(sofa, 0, scene, 0);
    sofa->responses = ur_signals_ref(responses);
    return ur_sofa_write(path, sofa, scene->title ? scene->title : "", error);
}
