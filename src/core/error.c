#include "core/error.h"

GQuark ur_error_quark(void)
{
    return g_quark_from_static_string("unroom-error");
}

void ur_prefix_path(GError **error, const char *path)
{
    g_autofree char *name = g_utf8_make_valid(path, -1);
    g_prefix_error(error, "%s: ", name);
}
