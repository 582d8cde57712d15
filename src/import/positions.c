#include "import/propose.h"
#include "scene/parameter.h"
#include "tables/point-words.h"

bool ur_import_set_room(UrImportPlan *plan, const char *text, GError **error)
{
    g_autoptr(UrScene) scene = ur_scene_new();
    scene->size = (UrVector){{0}};
    if (text[strspn(text, " \t")] &&
        !ur_parameter_parse(ur_parameter_find("room", "size"), scene, text, NULL, error))
        return false;
    plan->table->room = scene->size;
    return true;
}

void ur_import_use_scene(UrImportPlan *plan, const UrScene *scene, const char *name)
{
    g_autoptr(UrPositionTable) table = ur_position_table_new();
    table->room = scene->size;
    for (UrPointKind kind = UR_SPEAKER; kind <= UR_MICROPHONE; kind++)
        for (size_t i = 0; i < ur_scene_point_count(scene, kind); i++) {
            const UrPoint *point = ur_scene_point(scene, kind, i);
            ur_position_table_add(table, kind, (int)i + 1, point->name, point->position);
        }
    ur_position_table_merge(plan->table, table);
    g_free(plan->table_name);
    plan->table_name = g_strdup(name);
    g_clear_pointer(&plan->base, ur_scene_free);
    plan->base = ur_scene_copy(scene);
    ur_import_reconsider(plan);
}

static const UrTablePoint *find_named(const GArray *rows, const char *label)
{
    for (guint i = 0; i < rows->len; i++) {
        const UrTablePoint *row = &g_array_index(rows, UrTablePoint, i);
        g_auto(GStrv) words = ur_split_words(row->name ? row->name : "");
        if (g_strv_contains((const char *const *)words, label))
            return row;
    }
    return NULL;
}

/* Returns whether every point was found. */
static bool find_all(const UrImportPlan *plan, UrPointKind kind, int offset,
                     const UrTablePoint **found)
{
    bool all = true;
    for (guint i = 0; i < plan->points[kind]->len; i++) {
        const char *label = ur_import_point(plan, kind, i)->label;
        const int number = ur_word_number(label);
        found[i] = number >= 0 ? ur_position_table_find(plan->table, kind, number + offset)
                               : find_named(plan->table->points[kind], label);
        all &= found[i] != NULL;
    }
    return all;
}

const UrTablePoint **ur_import_positions(const UrImportPlan *plan, UrPointKind kind)
{
    const guint count = plan->points[kind]->len;
    const GArray *rows = plan->table->points[kind];
    const UrTablePoint **found = g_new0(const UrTablePoint *, count);
    if (count == 0 || find_all(plan, kind, 0, found))
        return found;

    /* One of the two may count from 0. */
    const bool files_from_0 = g_str_equal(ur_import_point(plan, kind, 0)->label, "0");
    const bool table_from_0 = ur_position_table_find(plan->table, kind, 0) != NULL;
    if (files_from_0 != table_from_0 && find_all(plan, kind, files_from_0 ? 1 : -1, found))
        return found;

    find_all(plan, kind, 0, found);
    for (guint i = 0; i < count && rows->len == count; i++)
        found[i] = &g_array_index(rows, UrTablePoint, i);
    return found;
}
