#include "cli/whole-number.h"

#include <glib/gi18n.h>
#include <math.h>

bool ur_cli_integer(const char *option, const char *text, int min, int max, int *value,
                    GError **error)
{
    double number = *value;
    if (!ur_cli_number(option, text, min, max, &number, error))
        return false;
    if (number != round(number)) {
        g_set_error(error, G_OPTION_ERROR, G_OPTION_ERROR_FAILED,
                    _("%s takes a whole number, not “%s”"), option, text);
        return false;
    }
    *value = (int)number;
    return true;
}
