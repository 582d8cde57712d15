/* NAME.unroom is an ordinary scene. NAME.lock is the file that is locked, and holds the path of
 * the user's own file. */
#include "app/documents/draft.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gstdio.h>
#include <sys/file.h>

#include "app/state.h"
#include "io/scene-file.h"
#include "system/atomic-file.h"

#define LOCK_SUFFIX ".lock"

struct UrDraft {
    char *scene_file, *lock_file;
    int lock; /* a descriptor; -1 while there are no files */
};

static UrDraft *draft_named(const char *name)
{
    g_autofree char *relative = g_build_filename("drafts", name, NULL);
    g_autofree char *stem = ur_state_path(relative);
    UrDraft *draft = g_new(UrDraft, 1);
    *draft =
        (UrDraft){g_strconcat(stem, ".unroom", NULL), g_strconcat(stem, LOCK_SUFFIX, NULL), -1};
    return draft;
}

static void unlock(UrDraft *draft)
{
    if (draft->lock >= 0)
        close(draft->lock);
    draft->lock = -1;
}

static bool lock(UrDraft *draft, int flags)
{
    if (draft->lock < 0)
        draft->lock = open(draft->lock_file, O_RDWR | O_CLOEXEC | flags, 0600);
    if (draft->lock >= 0 && flock(draft->lock, LOCK_EX | LOCK_NB) != 0)
        unlock(draft);
    return draft->lock >= 0;
}

/* Names sort by age. */
UrDraft *ur_draft_new(void)
{
    g_autofree char *name =
        g_strdup_printf("%020" G_GINT64_FORMAT "-%08x", g_get_real_time(), g_random_int());
    return draft_named(name);
}

static int newest_first(const void *a, const void *b)
{
    return strcmp(*(char *const *)b, *(char *const *)a);
}

UrDraft *ur_draft_claim_orphan(void)
{
    g_autofree char *folder = ur_state_path("drafts");
    g_autoptr(GDir) files = g_dir_open(folder, 0, NULL);
    g_autoptr(GPtrArray) names = g_ptr_array_new_with_free_func(g_free);
    for (const char *file; files && (file = g_dir_read_name(files));)
        if (g_str_has_suffix(file, LOCK_SUFFIX))
            g_ptr_array_add(names, g_strndup(file, strlen(file) - strlen(LOCK_SUFFIX)));
    g_ptr_array_sort(names, newest_first);

    for (guint n = 0; n < names->len; n++) {
        g_autoptr(UrDraft) draft = draft_named(g_ptr_array_index(names, n));
        if (lock(draft, 0) && g_file_test(draft->scene_file, G_FILE_TEST_EXISTS))
            return g_steal_pointer(&draft);
        ur_draft_discard(draft);
    }
    return NULL;
}

void ur_draft_free(UrDraft *draft)
{
    unlock(draft);
    g_free(draft->scene_file);
    g_free(draft->lock_file);
    g_free(draft);
}

bool ur_draft_write(UrDraft *draft, const UrScene *scene, const char *path, GError **error)
{
    /* Written in place, since replacing the file would drop the lock. The final zero cuts off a
     * longer, earlier path. */
    const char *own = path ? path : "";
    const ssize_t size = (ssize_t)strlen(own) + 1;
    if (!lock(draft, O_CREAT) || pwrite(draft->lock, own, (size_t)size, 0) != size)
        return ur_fail(error, UR_ERROR_IO, "%s: %s", draft->lock_file, g_strerror(errno));
    g_autofree char *text = ur_scene_to_text(scene, NULL);
    return ur_write_file(draft->scene_file, text, strlen(text), error);
}

static gint64 modification_time_ns(const char *path)
{
    GStatBuf status;
    if (g_stat(path, &status) != 0)
        return 0;
    return status.st_mtim.tv_sec * G_GINT64_CONSTANT(1000000000) + status.st_mtim.tv_nsec;
}

UrScene *ur_draft_read(const UrDraft *draft, char **path, GError **error)
{
    g_autofree char *own = NULL;
    g_file_get_contents(draft->lock_file, &own, NULL, NULL);
    const bool keeps_path = own && g_path_is_absolute(own) &&
                            modification_time_ns(own) <= modification_time_ns(draft->scene_file);
    *path = keeps_path ? g_steal_pointer(&own) : NULL;
    return ur_scene_load(draft->scene_file, NULL, error);
}

void ur_draft_discard(UrDraft *draft)
{
    if (draft->lock < 0)
        return;
    g_unlink(draft->scene_file);
    g_unlink(draft->lock_file);
    unlock(draft);
}
