/* A room from above, whose loudspeakers and microphones can be dragged. It needs no session.
 *
 * The signal "moved" follows the end of a drag. */
#pragma once

#include "app/views/figure-area.h"
#include "plot/room-projection.h"
#include "scene/scene.h"

#define UR_TYPE_PLAN_AREA (ur_plan_area_get_type())
G_DECLARE_FINAL_TYPE(UrPlanArea, ur_plan_area, UR, PLAN_AREA, UrFigureArea)

typedef struct {
    UrPointKind kind;
    size_t index;
    UrVector from, to;
} UrPlanMove;

/* Copies the scene; NULL shows nothing. During a drag, the scene shown stays. */
void ur_plan_area_set_scene(UrPlanArea *self, const UrScene *scene);
/* The scene shown, with any move since; or NULL. */
const UrScene *ur_plan_area_scene(UrPlanArea *self);
UrPlanMove ur_plan_area_last_move(UrPlanArea *self);

/* Where the plan lies in the widget. It must be drawn. */
UrRoomViewport ur_plan_area_viewport(UrPlanArea *self);
