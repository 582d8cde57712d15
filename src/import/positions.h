/* Matches each of a plan's points to a row of its table and to a point of its base scene. */
#pragma once

#include "import/plan.h"

typedef struct {
    const UrTablePoint *row; /* in the plan's table, or NULL */
    int base;                /* index among the base's points, or -1 */
    bool shares_recordings;  /* the base has one of the same files at that point */
    bool is_guess;           /* matched by order alone */
} UrPointMatch;

/* One for each point of the kind. Free the array. */
UrPointMatch *ur_import_match_points(const UrImportPlan *plan, UrPointKind kind);

/* A scene's points as rows, numbered as they were in the files that it was imported from. */
UrPositionTable *ur_import_table_of_scene(const UrScene *scene);
