/* Takes and source pulses, kept until their files change. */
#pragma once

#include "recordings/pulse.h"
#include "scene/scene.h"

typedef struct {
    /* Callers may read these two, which last until the next update. */
    GPtrArray *in_order; /* a UrTake for each measurement */
    UrSourcePulses *pulses;

    GHashTable *by_key; /* owns the takes */
    char *pulses_key;
    int file_rate; /* with which they were read */
    bool changed;
} UrTakeStore;

UrTakeStore *ur_take_store_new(void);
void ur_take_store_free(UrTakeStore *store);

/* Brings the store up to date with the scene and the disk. `changed` says if anything was read or
 * dropped since the last call that succeeded. */
bool ur_take_store_update(UrTakeStore *store, const UrScene *scene, bool *changed,
                          const UrProgress *progress, GError **error);
