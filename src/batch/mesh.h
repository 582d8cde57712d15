/* A mesh of listener positions and turns. The listener is the mean of a scene's microphones or, for
 * filters that are designed for listeners, of those; they all move together, and turn as in
 * scene/heads.h. Points count from 0, with the turn changing fastest, and then z. */
#pragma once

#include "scene/scene.h"

enum { UR_MAX_MESH_POINTS = 1000000 };
enum { UR_MESH_TURN = 3, UR_MESH_AXES }; /* after x, y and z */

typedef struct {
    UrScene *scene;
    UrPointKind moving;
    GArray *coordinates[UR_MESH_AXES]; /* of double: m in the scene's frame, degrees to the left */
    bool turns;                        /* were given */
    UrVector *offsets;                 /* from the listener, of each moving point at each turn */
    size_t count;
} UrMesh;

/* `axes` are lists or ranges (see batch/values.h); NULL leaves the listener as it is along that
 * axis. Fails if a microphone would leave the room. */
UrMesh *ur_mesh_new(const UrScene *scene, bool for_filters, const char *const axes[UR_MESH_AXES],
                    GError **error);
void ur_mesh_free(UrMesh *mesh);

/* A point's place along one axis, from 0. */
size_t ur_mesh_index(const UrMesh *mesh, size_t point, int axis);
UrVector ur_mesh_position(const UrMesh *mesh, size_t point);
double ur_mesh_turn(const UrMesh *mesh, size_t point);

/* False where a microphone would lie on a loudspeaker. */
bool ur_mesh_is_usable(const UrMesh *mesh, size_t point);
UrScene *ur_mesh_scene(const UrMesh *mesh, size_t point);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(UrMesh, ur_mesh_free)
