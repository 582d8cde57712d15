#include "scene/fit-settings.h"

#include <glib/gi18n.h>

bool ur_fit_settings_check(const UrFitSettings *settings, const char **key, GError **error)
{
    const UrSourceFilter *source = &settings->source;
    const size_t count = source->frequencies.count;
    *key = "filter-frequencies";
    for (size_t i = 1; i < count; i++)
        if (source->frequencies.values[i] <= source->frequencies.values[i - 1])
            return ur_fail(error, UR_ERROR_INVALID,
                           _("each frequency must be higher than the last"));
    const bool gain_fits = source->gain_db.count == count;
    *key = gain_fits ? "filter-phase" : "filter-gain";
    if (!gain_fits || source->phase.count != count)
        return ur_fail(error, UR_ERROR_INVALID,
                       _("there must be one number for each of filter-frequencies, which has %zu"),
                       count);
    return true;
}

bool ur_fit_settings_has_learned(const UrFitSettings *settings)
{
    return settings->source.frequencies.count > 0 || !isnan(settings->unexplained_db[0]) ||
           !isnan(settings->trust_time[0]) || settings->is_poor;
}

void ur_fit_settings_forget(UrFitSettings *settings)
{
    settings->source = (UrSourceFilter){0};
    settings->is_poor = false;
    for (int band = 0; band < UR_BAND_COUNT; band++)
        settings->unexplained_db[band] = settings->trust_time[band] = NAN;
}
