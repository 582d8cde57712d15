/* A copy of unsaved work in the state folder, which outlives a crash. No GTK.
 * Whoever holds a draft locks it, so a draft that is not locked was left by a crash. */
#pragma once

#include "scene/scene.h"

typedef struct UrDraft UrDraft;

/* Touches no file yet. */
UrDraft *ur_draft_new(void);
/* The newest draft that a crash left, now locked by the caller; or NULL. */
UrDraft *ur_draft_claim_orphan(void);
/* Unlocks the draft, and leaves its files. */
void ur_draft_free(UrDraft *draft);

/* `path` is the scene's own file, or NULL. */
bool ur_draft_write(UrDraft *draft, const UrScene *scene, const char *path, GError **error);
/* The caller frees both. `path` is NULL if that file was written after the draft, so that saving
 * the recovered scene cannot replace newer work. */
UrScene *ur_draft_read(const UrDraft *draft, char **path, GError **error);
void ur_draft_discard(UrDraft *draft);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(UrDraft, ur_draft_free)
