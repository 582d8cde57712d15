#include "import/plan.h"

#include <glib/gi18n.h>

#include "import/positions.h"
#include "import/propose.h"
#include "scene/parameter.h"
#include "tables/point-words.h"

static void clear_file(void *data)
{
    UrImportFile *file = data;
    g_free(file->path);
    g_free(file->name);
}

static void clear_point(void *point)
{
    g_free(((UrImportPoint *)point)->label);
}

UrImportPlan *ur_import_plan_new(void)
{
    UrImportPlan *plan = g_new0(UrImportPlan, 1);
    plan->files = g_array_new(FALSE, FALSE, sizeof(UrImportFile));
    g_array_set_clear_func(plan->files, clear_file);
    for (UrPointKind kind = UR_SPEAKER; kind <= UR_MICROPHONE; kind++) {
        plan->points[kind] = g_array_new(FALSE, FALSE, sizeof(UrImportPoint));
        g_array_set_clear_func(plan->points[kind], clear_point);
    }
    plan->entries = g_array_new(FALSE, FALSE, sizeof(UrImportEntry));
    plan->table = ur_position_table_new();
    plan->deconvolved = g_ptr_array_new_with_free_func(ur_shared_unref);
    plan->skipped = g_ptr_array_new_with_free_func(g_free);
    return plan;
}

static void set_base(UrImportPlan *plan, const UrScene *scene, const char *name)
{
    g_clear_pointer(&plan->base, ur_scene_free);
    g_clear_pointer(&plan->base_name, g_free);
    g_clear_pointer(&plan->base_table, ur_position_table_free);
    if (!scene)
        return;
    plan->base = ur_scene_copy(scene);
    plan->base_name = g_strdup(name);
    plan->base_table = ur_import_table_of_scene(scene);
}

UrImportPlan *ur_import_plan_copy(const UrImportPlan *plan)
{
    UrImportPlan *copy = ur_import_plan_new();
    copy->title = g_strdup(plan->title);
    for (guint i = 0; i < plan->files->len; i++) {
        UrImportFile file = *ur_import_file(plan, i);
        file.path = g_strdup(file.path);
        file.name = g_strdup(file.name);
        g_array_append_val(copy->files, file);
    }
    for (UrPointKind kind = UR_SPEAKER; kind <= UR_MICROPHONE; kind++)
        for (guint i = 0; i < plan->points[kind]->len; i++) {
            UrImportPoint point = *ur_import_point(plan, kind, i);
            point.label = g_strdup(point.label);
            g_array_append_val(copy->points[kind], point);
        }
    g_array_append_vals(copy->entries, plan->entries->data, plan->entries->len);
    copy->rate = plan->rate;
    copy->is_guess = plan->is_guess;
    ur_position_table_merge(copy->table, plan->table);
    copy->table_name = g_strdup(plan->table_name);
    copy->table_is_chosen = plan->table_is_chosen;
    copy->unread_table = g_strdup(plan->unread_table);
    copy->sofa = ur_shared_ref(plan->sofa);
    copy->locates_microphones = plan->locates_microphones;
    copy->curves = ur_found_curves_copy(&plan->curves);
    set_base(copy, plan->base, plan->base_name);
    for (guint i = 0; i < plan->deconvolved->len; i++)
        g_ptr_array_add(copy->deconvolved, ur_shared_ref(plan->deconvolved->pdata[i]));
    for (guint i = 0; i < plan->skipped->len; i++)
        g_ptr_array_add(copy->skipped, g_strdup(plan->skipped->pdata[i]));
    return copy;
}

void ur_import_plan_free(UrImportPlan *plan)
{
    g_free(plan->title);
    g_array_unref(plan->files);
    g_array_unref(plan->points[UR_SPEAKER]);
    g_array_unref(plan->points[UR_MICROPHONE]);
    g_array_unref(plan->entries);
    ur_position_table_free(plan->table);
    g_free(plan->table_name);
    g_free(plan->unread_table);
    ur_shared_unref(plan->sofa);
    set_base(plan, NULL, NULL);
    ur_found_curves_clear(&plan->curves);
    g_ptr_array_unref(plan->deconvolved);
    g_ptr_array_unref(plan->skipped);
    g_free(plan);
}

bool ur_import_entry_is_used(const UrImportPlan *plan, const UrImportEntry *entry)
{
    return ur_import_point(plan, UR_SPEAKER, entry->points[UR_SPEAKER])->used &&
           ur_import_point(plan, UR_MICROPHONE, entry->points[UR_MICROPHONE])->used;
}

static bool is_of_pair(const UrImportEntry *entry, const size_t points[2])
{
    return entry->points[0] == points[0] && entry->points[1] == points[1];
}

const UrImportEntry *ur_import_find_pair(const UrImportPlan *plan, const size_t points[2],
                                         size_t *shots)
{
    const UrImportEntry *first = NULL;
    size_t count = 0;
    for (guint i = 0; i < plan->entries->len; i++)
        if (is_of_pair(ur_import_entry(plan, i), points) && count++ == 0)
            first = ur_import_entry(plan, i);
    if (shots)
        *shots = count;
    return first;
}

void ur_import_swap(UrImportPlan *plan)
{
    GArray *speakers = plan->points[UR_SPEAKER];
    plan->points[UR_SPEAKER] = plan->points[UR_MICROPHONE];
    plan->points[UR_MICROPHONE] = speakers;
    for (guint i = 0; i < plan->entries->len; i++) {
        size_t *points = ur_import_entry(plan, i)->points;
        const size_t speaker = points[UR_SPEAKER];
        points[UR_SPEAKER] = points[UR_MICROPHONE];
        points[UR_MICROPHONE] = speaker;
    }
    plan->is_guess = false;
}

size_t ur_import_add_point(UrImportPlan *plan, UrPointKind kind, const char *label)
{
    const guint count = plan->points[kind]->len;
    int highest = (int)count;
    for (guint i = 0; i < count && !label; i++)
        highest = MAX(highest, ur_word_number(ur_import_point(plan, kind, i)->label));
    const UrImportPoint point = {label ? g_strdup(label) : g_strdup_printf("%d", highest + 1),
                                 count < UR_MAX_POINTS};
    g_array_append_val(plan->points[kind], point);
    return count;
}

void ur_import_set_shot(UrImportPlan *plan, const size_t points[2], size_t file, bool belongs)
{
    const UrImportEntry *first = ur_import_find_pair(plan, points, NULL);
    UrImportEntry entry = first ? *first : (UrImportEntry){0, 1, {points[0], points[1]}, 0};
    entry.file = file;
    for (guint i = plan->entries->len; i-- > 0;)
        if (is_of_pair(ur_import_entry(plan, i), points) && ur_import_entry(plan, i)->file == file)
            g_array_remove_index(plan->entries, i);
    if (belongs) {
        g_array_append_val(plan->entries, entry);
        ur_import_file(plan, file)->is_pulse = false;
    }
    plan->is_guess = false;
}

void ur_import_set_channel(UrImportPlan *plan, const size_t points[2], int channel)
{
    for (guint i = 0; i < plan->entries->len; i++) {
        UrImportEntry *entry = ur_import_entry(plan, i);
        if (is_of_pair(entry, points) && entry->channel != channel) {
            entry->channel = channel;
            entry->polarity = 0;
        }
    }
    plan->is_guess = false;
}

static bool item_holds(const char *item, const char *label)
{
    g_auto(GStrv) ends = g_strsplit(item, "-", 2);
    const int number = ur_word_number(label), first = ur_word_number(ends[0]);
    if (number < 0 || first < 0)
        return g_ascii_strcasecmp(item, label) == 0;
    return number >= first && number <= (ends[1] ? ur_word_number(ends[1]) : first);
}

static bool fail_on_item(const UrImportPlan *plan, UrPointKind kind, const char *item,
                         GError **error)
{
    g_autoptr(GString) labels = g_string_new(NULL);
    for (guint i = 0; i < plan->points[kind]->len; i++)
        g_string_append_printf(labels, i > 0 ? ", %s" : "%s",
                               ur_import_point(plan, kind, i)->label);
    return ur_fail(error, UR_ERROR_INVALID,
                   kind == UR_SPEAKER ? _("There is no loudspeaker “%s”; the files have %s.")
                                      : _("There is no microphone “%s”; the files have %s."),
                   item, labels->str);
}

bool ur_import_select(UrImportPlan *plan, UrPointKind kind, const char *list, GError **error)
{
    const guint count = plan->points[kind]->len;
    g_auto(GStrv) items = g_strsplit_set(list, ", ", -1);
    g_autofree bool *chosen = g_new0(bool, count);
    for (char **item = items; *item; item++) {
        bool matched = !**item;
        for (guint i = 0; i < count && **item; i++)
            if (item_holds(*item, ur_import_point(plan, kind, i)->label))
                matched = chosen[i] = true;
        if (!matched)
            return fail_on_item(plan, kind, *item, error);
    }
    for (guint i = 0; i < count; i++)
        ur_import_point(plan, kind, i)->used = chosen[i];
    return true;
}

bool ur_import_set_room(UrImportPlan *plan, const char *text, GError **error)
{
    g_autoptr(UrScene) scene = ur_scene_new();
    scene->room.size = (UrVector){{0}};
    if (text[strspn(text, " \t")] &&
        !ur_parameter_parse(ur_parameter_find("room", "size"), scene, text, NULL, error))
        return false;
    plan->table->room = scene->room.size;
    return true;
}

void ur_import_use_scene(UrImportPlan *plan, const UrScene *scene, const char *name)
{
    set_base(plan, scene, name);
    ur_import_reconsider(plan);
}
