#include "import/response-folder.h"

#include <errno.h>

#include "import/deconvolved.h"
#include "io/audio-file.h"
#include "io/excitation-file.h"
#include "system/atomic-file.h"

#define MARK ".unroom-responses"

static bool has_mark(const char *folder)
{
    g_autofree char *mark = g_build_filename(folder, MARK, NULL);
    return g_file_test(mark, G_FILE_TEST_EXISTS);
}

bool ur_is_written_response(const char *path)
{
    g_autofree char *folder = g_path_get_dirname(path);
    return has_mark(folder);
}

static bool place_in(GPtrArray *files, const char *folder)
{
    if (g_file_test(folder, G_FILE_TEST_EXISTS | G_FILE_TEST_IS_SYMLINK) && !has_mark(folder))
        return false;
    for (guint i = 0; i < files->len; i++) {
        UrDeconvolvedFile *file = files->pdata[i];
        g_autofree char *name = g_filename_from_utf8(file->name, -1, NULL, NULL, NULL);
        g_free(file->path);
        file->path = g_build_filename(folder, name ? name : file->name, NULL);
        if (!ur_is_free_for(file->path, file->response))
            return false;
    }
    return true;
}

static bool make_folder(const char *folder, GError **error)
{
    if (g_mkdir_with_parents(folder, 0777) != 0)
        return ur_fail_to_write(folder, g_strerror(errno), error);
    g_autofree char *mark = g_build_filename(folder, MARK, NULL);
    return has_mark(folder) || ur_write_file(mark, "", 0, error);
}

char *ur_write_responses(GPtrArray *files, const char *folder, const char *title, GError **error)
{
    g_autofree char *wanted =
        folder ? g_canonicalize_filename(folder, NULL)
               : g_build_filename(g_get_user_data_dir(), "unroom", "responses", title, NULL);
    g_autofree char *chosen = g_strdup(wanted);
    for (int number = 2; !place_in(files, chosen); number++) {
        g_free(chosen);
        chosen = g_strdup_printf("%s-%d", wanted, number);
    }
    if (!make_folder(chosen, error))
        return NULL;
    for (guint i = 0; i < files->len; i++) {
        const UrDeconvolvedFile *file = files->pdata[i];
        g_autofree char *inner = g_path_get_dirname(file->path);
        if (!g_file_test(file->path, G_FILE_TEST_EXISTS) &&
            !(make_folder(inner, error) && ur_audio_write(file->path, file->response, error)))
            return NULL;
    }
    return g_steal_pointer(&chosen);
}
