#include "wording/excitation.h"

#include <glib/gi18n.h>

#include "core/limits.h"
#include "core/number.h"

bool ur_excitation_check(const UrExcitation *excitation, GError **error)
{
    const int rate = excitation->rate;
    switch (ur_excitation_status(excitation)) {
    case UR_EXCITATION_BAD_BAND:
        return ur_fail(
            error, UR_ERROR_INVALID,
            _("A sweep must rise by at least an octave, to at most half the rate: %d Hz."),
            rate / 2);
    case UR_EXCITATION_TOO_SHORT:
        return ur_fail(error, UR_ERROR_INVALID, _("A sweep must last at least 0.1 s."));
    case UR_EXCITATION_TOO_LONG:
        return ur_fail(error, UR_ERROR_LIMIT,
                       _("The excitation would last %.0f s; at this rate the limit is %d s."),
                       ur_excitation_length(excitation) / rate, UR_MAX_LENGTH / rate);
    default:
        return true;
    }
}

char *ur_excitation_summary(const UrExcitation *excitation)
{
    const double whole = ur_excitation_length(excitation) / excitation->rate;
    const double response = ur_excitation_silence(excitation) / excitation->rate;
    return g_strdup_printf(_("The file lasts %s s, and measures a response of up to %s s."),
                           ur_number_fixed(whole, 2).text, ur_number_fixed(response, 2).text);
}
