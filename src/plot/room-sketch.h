/* A room to be drawn, as plain data. Lengths are in metres, in the scene's frame. */
#pragma once

#include <glib.h>
#include <stdbool.h>

#include "core/vector.h"

enum { UR_MAX_ECHO_ORDER = 3 };

#define UR_ROOM_HEAD_RADIUS_M 0.0875

typedef enum {
    UR_SHOW_OVERVIEW, /* the 3-D view beside the plan and the front elevation */
    UR_SHOW_3D,
    UR_SHOW_PLAN,
    UR_SHOW_FRONT,
    UR_SHOW_SIDE,
    UR_SHOW_IMAGES, /* the 3-D view and the plan, from far enough to see the image sources */
} UrRoomShow;

/* How the room is looked at. */
typedef struct {
    UrRoomShow show;
    int order;        /* of the highest echoes, from 0 to UR_MAX_ECHO_ORDER */
    double azimuth;   /* degrees, anticlockwise from above; 0 looks along +y */
    double elevation; /* degrees, from 0 (level) to 90 (from above) */
    double zoom;      /* 1 shows all */
    UrVector shift;   /* from the room's centre to the point in the middle of each view */
} UrRoomView;

typedef enum { UR_ROOM_SPEAKER, UR_ROOM_MICROPHONE, UR_ROOM_LISTENER } UrRoomPointKind;

typedef struct {
    UrVector position;
    UrRoomPointKind kind;
    double radius; /* of a listener's ball */
    bool chosen;   /* one of the pair whose echoes are shown, or a listener */
    size_t index;  /* among its kind, from 0 */
    char *label;   /* such as "M2"; NULL where the first of its set stands for it */
    char *name;    /* the user's own text, or NULL */
    UrVector aim;  /* a unit vector; zero if it is omnidirectional */
    bool is_ear;   /* drawn as the whole head */
} UrRoomPoint;

typedef struct {
    int order; /* 0 is the direct sound */
    UrVector image;
    UrVector path[UR_MAX_ECHO_ORDER + 2]; /* order + 2 points, from loudspeaker to microphone */
} UrRoomEcho;

typedef struct {
    UrVector centre, size;
    UrRoomView view;
    size_t point_count, echo_count;
    UrRoomPoint *points;
    UrRoomEcho *echoes; /* earliest first */
} UrRoomSketch;

UrRoomView ur_room_view_default(UrRoomShow show);

/* The size of the box, about the room's centre, that the axes span. */
UrVector ur_room_sketch_extent(const UrRoomSketch *sketch);

void ur_room_sketch_free(UrRoomSketch *sketch);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(UrRoomSketch, ur_room_sketch_free)
