#include "io/sofa.h"

#include "directions/transducer.h"

#define LEAST_LENGTH 1e-9

static void clear(void *data)
{
    UrSofa *sofa = data;
    ur_signals_unref(sofa->responses);
    g_free(sofa->delays);
    g_free(sofa->frequencies);
    g_free(sofa->spectra);
    g_free(sofa->listeners);
    g_free(sofa->sources);
    g_free(sofa->receivers);
    g_free(sofa->emitters);
}

static UrPose *new_poses(size_t count)
{
    UrPose *poses = g_new(UrPose, count);
    for (size_t i = 0; i < count; i++)
        poses[i] = UR_POSE_AT_ORIGIN;
    return poses;
}

UrSofa *ur_sofa_new(size_t measurements, size_t receivers, size_t emitters)
{
    UrSofa *sofa = ur_shared_new(sizeof *sofa, clear);
    *sofa = (UrSofa){measurements,
                     receivers,
                     emitters,
                     .delays = g_new0(double, (measurements * receivers * emitters)),
                     .listeners = new_poses(measurements),
                     .sources = new_poses(measurements),
                     .receivers = new_poses(measurements * receivers),
                     .emitters = new_poses(measurements * emitters),
                     .corners = {{{NAN, NAN, NAN}}, {{NAN, NAN, NAN}}},
                     .temperature = NAN,
                     .speed = NAN};
    return sofa;
}

bool ur_is_sofa_name(const char *path)
{
    const char *dot = strrchr(path, '.');
    return dot && g_ascii_strcasecmp(dot, ".sofa") == 0;
}

/* a + factor × b */
static UrVector step(UrVector a, double factor, UrVector b)
{
    return (UrVector){{a.x + factor * b.x, a.y + factor * b.y, a.z + factor * b.z}};
}

static bool normalise(UrVector *vector)
{
    const double length = sqrt(ur_vector_dot(*vector, *vector));
    if (length > LEAST_LENGTH)
        *vector = step((UrVector){0}, 1 / length, *vector);
    return length > LEAST_LENGTH;
}

UrPose ur_pose(UrVector position, UrVector view, UrVector up)
{
    UrPose pose = {position, normalise(&view) ? view : (UrVector){.x = 1}};
    const UrVector choices[] = {up, {.z = 1}, {.x = -pose.view.z}};
    for (size_t i = 0; i < G_N_ELEMENTS(choices); i++) {
        pose.up = step(choices[i], -ur_vector_dot(choices[i], pose.view), pose.view);
        if (normalise(&pose.up))
            break;
    }
    return pose;
}

static UrVector left_of(UrPose pose)
{
    const UrVector a = pose.up, b = pose.view;
    return (UrVector){{a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x}};
}

UrVector ur_pose_sees(UrPose pose, UrVector point)
{
    const UrVector offset = step(point, -1, pose.position);
    return (UrVector){{ur_vector_dot(offset, pose.view), ur_vector_dot(offset, left_of(pose)),
                       ur_vector_dot(offset, pose.up)}};
}

static UrVector turn(UrPose frame, UrVector local)
{
    const UrVector ahead = step((UrVector){0}, local.x, frame.view);
    return step(step(ahead, local.y, left_of(frame)), local.z, frame.up);
}

static UrPose place(UrPose frame, UrPose local)
{
    return (UrPose){step(frame.position, 1, turn(frame, local.position)), turn(frame, local.view),
                    turn(frame, local.up)};
}

UrPose ur_sofa_receiver(const UrSofa *sofa, size_t measurement, size_t receiver)
{
    return place(sofa->listeners[measurement],
                 sofa->receivers[measurement * sofa->receiver_count + receiver]);
}

UrPose ur_sofa_emitter(const UrSofa *sofa, size_t measurement, size_t emitter)
{
    return place(sofa->sources[measurement],
                 sofa->emitters[measurement * sofa->emitter_count + emitter]);
}
