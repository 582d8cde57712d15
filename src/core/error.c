#include "core/error.h"

GQuark ur_error_quark(void)
{
    return g_quark_from_static_string("unroom-error");
}
