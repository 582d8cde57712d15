/* Computes what panes need, on demand and once each, where there is no worker to do it. */
#pragma once

#include "panes/pane.h"

typedef struct {
    UrPaneInput input; /* points into this struct, which therefore must not move */
    UrPipeline *pipeline;
    UrResult *result;
    UrDrCurve curves[UR_VARY_COUNT];
    UrSweetSpot sweet_spot;
} UrSupplies;

/* Borrows the scene. Fails on a pair, counted from 0, that it does not have. */
UrSupplies *ur_supplies_new(const UrScene *scene, size_t speaker, size_t microphone,
                            GError **error);
void ur_supplies_free(UrSupplies *supplies);

/* Both fail as the pipeline does. After the second, `input` has all that the pane needs. */
bool ur_supplies_get_result(UrSupplies *supplies, const UrProgress *progress, GError **error);
bool ur_supplies_get(UrSupplies *supplies, const UrPane *pane, const UrProgress *progress,
                     GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(UrSupplies, ur_supplies_free)
