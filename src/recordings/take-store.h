/* Takes and source pulses, kept until their files change. */
#pragma once

#include "recordings/pulse.h"

typedef struct UrTakeStore UrTakeStore;

UrTakeStore *ur_take_store_new(void);
void ur_take_store_free(UrTakeStore *store);

/* Brings the store up to date with the scene and the disk. `changed` says if anything was read or
 * dropped since the last call that succeeded. */
bool ur_take_store_update(UrTakeStore *store, const UrScene *scene, bool *changed,
                          const UrProgress *progress, GError **error);

/* These last until the next update. `index` is that of one of the scene's measurements. */
const UrTake *ur_take_store_take(const UrTakeStore *store, size_t index);
const UrSourcePulses *ur_take_store_pulses(const UrTakeStore *store);
