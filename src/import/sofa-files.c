#include "import/sofa-files.h"

#include <glib/gi18n.h>

#include "core/number.h"
#include "import/sofa-layout.h"
#include "scene/parameter.h"
#include "scene/patterns.h"
#include "tables/point-words.h"

/* Files say "free field" of rooms, and "reverberant" of anechoic chambers. */
#define SHORTEST_ROOM_S 0.05

/* Returns why the file is of no use, or NULL. */
static char *add_file(UrSofaLayout *layout, const UrImportFile *file, bool has_other_recordings)
{
    if ((double)file->info.length < SHORTEST_ROOM_S * file->info.rate)
        return g_strdup(
            _("its responses are too short for a room; it can serve as a point’s pattern"));
    if (has_other_recordings)
        return g_strdup(_("it has its own positions, so import it apart from other recordings"));
    g_autoptr(GError) error = NULL;
    g_autoptr(UrSofa) sofa = ur_sofa_read(file->path, &error);
    if (!sofa)
        return g_strdup(error->message);
    return sofa->responses && ur_sofa_layout_add(layout, sofa, file->path)
               ? NULL
               : g_strdup(_("it is of another room than the first file"));
}

bool ur_import_sofa_tables(UrImportPlan *plan, const UrProgress *progress, GError **error)
{
    if (plan->table->pairs->len > 0)
        return true;
    bool has_others = false;
    for (guint i = 0; i < plan->files->len; i++)
        has_others |= !ur_is_sofa_name(ur_import_file(plan, i)->path);
    g_autoptr(UrSofaLayout) layout = ur_sofa_layout_new();
    for (guint i = 0; i < plan->files->len; i++) {
        const UrImportFile *file = ur_import_file(plan, i);
        if (!ur_is_sofa_name(file->path))
            continue;
        if (!ur_progress_step(progress, (double)i / plan->files->len, _("Looking for recordings"),
                              error))
            return false;
        g_autofree char *cause = add_file(layout, file, has_others);
        if (!cause)
            continue;
        g_autofree char *name = g_filename_display_basename(file->path);
        g_autofree char *message = g_strdup_printf("%s: %s", name, cause);
        ur_import_note(plan->skipped, _("Skipped: %s"), message);
        g_array_remove_index(plan->files, i--);
    }
    if (layout->table->pairs->len == 0)
        return true;
    ur_sofa_layout_finish(layout);
    g_autoptr(UrPositionTable) own = plan->table;
    plan->table = ur_position_table_new();
    ur_position_table_merge(plan->table, layout->table);
    ur_position_table_merge(plan->table, own);
    if (!plan->table_name)
        plan->table_name = g_filename_display_basename(ur_import_file(plan, 0)->path);
    plan->sofa = g_steal_pointer(&layout);
    return true;
}

/* A value that the key refuses is passed over. */
static void offer_air(UrScene *scene, const char *key, double value)
{
    if (!isnan(value))
        ur_parameter_parse(ur_parameter_find("air", key), scene,
                           ur_number_significant(value, 7).text, NULL, NULL);
}

/* Returns whether there are any. Ears that the user placed elsewhere stay plain microphones. */
static bool add_ears(UrImported *imported, const UrImportPlan *plan)
{
    const GArray *points = plan->sofa->points[UR_MICROPHONE];
    bool has_ears = false;
    for (guint i = 0; i < plan->points[UR_MICROPHONE]->len; i++) {
        const UrImportPoint *own = ur_import_point(plan, UR_MICROPHONE, i);
        const int number = ur_word_number(own->label), index = imported->indices[UR_MICROPHONE][i];
        const UrTablePoint *row = ur_position_table_find(plan->table, UR_MICROPHONE, number);
        if (index < 0 || !row || number < 1 || number > (int)points->len || own->is_placed)
            continue;
        const UrSofaPoint *ear = &g_array_index(points, UrSofaPoint, number - 1);
        UrPoint *point = &imported->scene->points.microphones[index];
        if (!ear->is_ear || point->pattern || ur_distance(row->position, ear->position) > 0)
            continue;
        const UrAim aim = ur_aim_towards((UrVector){0}, ear->view);
        ur_append_path(&point->pattern, UR_SPHERE_PATTERN);
        point->pattern_channel = (int)ear->part + 1;
        point->aim[0] = round(1e3 * aim.azimuth) / 1e3 + 0.0;
        point->aim[1] = round(1e3 * aim.elevation) / 1e3 + 0.0;
        has_ears = true;
    }
    return has_ears;
}

void ur_import_sofa_details(UrImported *imported, const UrImportPlan *plan)
{
    const UrSofaLayout *layout = plan->sofa;
    if (!layout)
        return;
    if (!plan->base) {
        offer_air(imported->scene, "temperature", layout->temperature);
        offer_air(imported->scene, "speed", layout->speed);
    }
    if (add_ears(imported, plan))
        ur_import_note(imported->notes, "%s",
                       _("The microphones are the ears of a head. The model takes it for a rigid "
                         "sphere, unless you give it a pattern file."));
    if (layout->is_ambisonic)
        ur_import_note(imported->notes, "%s",
                       _("Of the Ambisonic channels, the omnidirectional one is used."));
    if (layout->is_mirrored)
        ur_import_note(imported->warnings, "%s",
                       _("The levels at the ears show that the SOFA file counts azimuth clockwise, "
                         "so its positions are mirrored."));
    if (layout->is_lifted && !plan->table_is_chosen)
        ur_import_note(imported->warnings, "%s",
                       _("The SOFA file does not say where in the room the listener was. It is put "
                         "1.2 m above the floor; correct that with the room’s offset."));
    if (layout->left_out > 0)
        ur_import_note(
            imported->warnings,
            ngettext("%zu response is left out: it repeats a pair, or there are too many.",
                     "%zu responses are left out: they repeat a pair, or there are too many.",
                     layout->left_out),
            layout->left_out);
}
