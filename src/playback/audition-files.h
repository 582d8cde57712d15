/* An audition's versions as temporary WAV files, which is what media players take. */
#pragma once

#include "playback/audition.h"

typedef struct {
    char *folder;
    char *paths[UR_VERSION_COUNT + 1]; /* ends with NULL */
} UrAuditionFiles;

/* Untranslated words for file names: "dry", "room" and "filter-and-room". */
const char *ur_version_word(UrVersion version);

UrAuditionFiles *ur_audition_files_new(const UrAudition *audition, GError **error);
/* Removes them. */
void ur_audition_files_free(UrAuditionFiles *files);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(UrAuditionFiles, ur_audition_files_free)
