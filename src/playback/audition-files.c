#include "playback/audition-files.h"

#include <glib/gstdio.h>

#include "io/audio-file.h"

const char *ur_version_word(UrVersion version)
{
    static const char *const words[UR_VERSION_COUNT] = {"dry", "room", "filter-and-room"};
    return words[version];
}

UrAuditionFiles *ur_audition_files_new(const UrAudition *audition, GError **error)
{
    g_autoptr(UrAuditionFiles) files = g_new0(UrAuditionFiles, 1);
    files->folder = g_dir_make_tmp("unroom-listen-XXXXXX", error);
    if (!files->folder)
        return NULL;
    for (UrVersion v = 0; v < UR_VERSION_COUNT; v++) {
        files->paths[v] = g_strdup_printf("%s/%s.wav", files->folder, ur_version_word(v));
        if (!ur_audio_write(files->paths[v], audition->versions[v], error))
            return NULL;
    }
    return g_steal_pointer(&files);
}

void ur_audition_files_free(UrAuditionFiles *files)
{
    if (!files)
        return;
    for (char **path = files->paths; *path; path++) {
        g_unlink(*path);
        g_free(*path);
    }
    if (files->folder)
        g_rmdir(files->folder);
    g_free(files->folder);
    g_free(files);
}
