#include "calibrate/tables.h"

#include <glib/gi18n.h>

#include "core/number.h"

char **ur_change_cells(const UrCalibration *calibration)
{
    g_autoptr(GStrvBuilder) cells = g_strv_builder_new();
    g_strv_builder_add_many(cells, _("What moved"), _("Before"), _("After"), _("Change"), NULL);
    for (size_t i = 0; i < calibration->changes->len; i++) {
        const UrChange *change = &g_array_index(calibration->changes, UrChange, i);
        g_strv_builder_add_many(cells, change->label, change->before_text, change->after_text,
                                change->change_text, NULL);
    }
    return g_strv_builder_end(cells);
}

static void add_score(GStrvBuilder *cells, double db)
{
    g_strv_builder_add(cells, isnan(db) ? "–" : ur_number_fixed(db, 1).text);
}

char **ur_fit_score_cells(const UrCalibration *calibration)
{
    static const char *const names[] = {N_("In the fit"), N_("Left out of the fit"),
                                        N_("Not needed")};
    g_autoptr(GStrvBuilder) cells = g_strv_builder_new();
    g_strv_builder_add_many(cells, _("Matched DR, dB"), _("Pairs"), _("Before"), _("Source only"),
                            _("After"), NULL);
    for (UrPairGroup which = 0; which < UR_PAIR_GROUP_COUNT; which++) {
        const UrFitGroup *group = &calibration->groups[which];
        if (group->count == 0)
            continue;
        g_strv_builder_add(cells, _(names[which]));
        g_strv_builder_add(cells, ur_number_fixed((double)group->count, 0).text);
        add_score(cells, group->mean.before_db);
        add_score(cells, group->mean.source_only_db);
        add_score(cells, group->mean.after_db);
    }
    return g_strv_builder_end(cells);
}
