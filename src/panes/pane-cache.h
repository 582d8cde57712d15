/* Computes what panes need, on demand and once each, where there is no worker to do it. */
#pragma once

#include "panes/pane.h"

typedef struct {
    UrPaneInput input; /* points into this struct, which therefore must not move */
    UrPipeline *pipeline;
    UrResult *result;
    UrDrCurve curves[UR_VARY_COUNT];
    UrSweetSpot sweet_spot;
} UrPaneCache;

/* Borrows the scene. Fails on a pair, counted from 0, that it does not have. */
UrPaneCache *ur_pane_cache_new(const UrScene *scene, size_t speaker, size_t microphone,
                               GError **error);
void ur_pane_cache_free(UrPaneCache *cache);

/* Both fail as the pipeline does. After the second, `input` has all that the pane needs. */
bool ur_pane_cache_get_result(UrPaneCache *cache, const UrProgress *progress, GError **error);
bool ur_pane_cache_get(UrPaneCache *cache, const UrPane *pane, const UrProgress *progress,
                       GError **error);
/* The same for one variant, which may need less. */
bool ur_pane_cache_get_variant(UrPaneCache *cache, const UrPane *pane, size_t variant,
                               const UrProgress *progress, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(UrPaneCache, ur_pane_cache_free)
