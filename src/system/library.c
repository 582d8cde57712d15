#include "system/library.h"

#include <dlfcn.h>
#include <glib/gi18n.h>

GMutex ur_library_lock;

void *ur_library_load(const char *name, GError **error)
{
    void *library = dlopen(name, RTLD_NOW);
    return library ? library
                   : ur_fail_null(error, UR_ERROR_IO,
                                  _("this format takes %s, which is not installed"), name);
}
