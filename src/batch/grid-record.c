#include "batch/grid-record.h"

#include "config.h"
#include "io/json-writer.h"
#include "scene/section.h"
#include "scene/stages.h"
#include "system/atomic-file.h"

typedef struct {
    unsigned stages; /* only keys that feed these are recorded, so other edits allow resuming */
    JsonBuilder *json;
} Record;

/* Files are recorded by checksum, so that they may move but not change. */
static char *value_of(const UrParameter *parameter, const void *owner)
{
    if (parameter->kind != UR_VALUE_PATHS)
        return ur_parameter_format(parameter, owner, NULL);
    GString *checksums = g_string_new(NULL);
    for (char **path = *(char ***)ur_parameter_address(parameter, owner); path && *path; path++) {
        g_autofree char *checksum =
            g_path_is_absolute(*path) ? ur_file_checksum(*path) : g_strdup(*path);
        g_string_append_printf(checksums, "%s;", checksum ? checksum : "");
    }
    return g_string_free(checksums, FALSE);
}

static bool record_section(const UrSectionName *section, const void *owner, void *data)
{
    const Record *record = data;
    size_t count = 0;
    for (const UrParameter *const *row = ur_parameters_in(section->group); *row; row++) {
        if (!((*row)->feeds & record->stages))
            continue;
        if (count++ == 0)
            json_builder_begin_object(json_builder_set_member_name(record->json, section->name));
        g_autofree char *value = value_of(*row, owner);
        ur_json_string(record->json, (*row)->key, value);
    }
    if (count > 0)
        json_builder_end_object(record->json);
    return true;
}

char *ur_grid_record(const UrGrid *grid)
{
    g_autoptr(JsonBuilder) json = json_builder_begin_object(json_builder_new());
    ur_json_string(json, "unroom", UR_VERSION);
    ur_json_string(json, "content", grid->filters ? "filters" : "responses");
    json_builder_begin_object(json_builder_set_member_name(json, "scene"));
    const UrScene *scene = grid->mesh->scene;
    const unsigned stages =
        ur_stages_needed(scene, grid->filters ? UR_STAGE_FILTERS : UR_STAGE_MODEL);
    ur_scene_visit_sections(scene, record_section, &(Record){stages, json});
    json_builder_end_object(json);
    static const char *const names[] = {"x_m", "y_m", "z_m", "turn_deg"};
    for (int axis = 0; axis < 3 + grid->mesh->turns; axis++) {
        const GArray *coordinates = grid->mesh->coordinates[axis];
        json_builder_begin_array(json_builder_set_member_name(json, names[axis]));
        for (size_t i = 0; i < coordinates->len; i++)
            json_builder_add_double_value(json, g_array_index(coordinates, double, i));
        json_builder_end_array(json);
    }
    json_builder_end_object(json);
    return ur_json_to_text(json);
}

/* Whether `whole` holds everything that `part` does, with the same values. */
static bool is_part_of(JsonNode *part, JsonNode *whole)
{
    if (!JSON_NODE_HOLDS_OBJECT(part) || !JSON_NODE_HOLDS_OBJECT(whole))
        return json_node_equal(part, whole);
    JsonObjectIter members;
    json_object_iter_init(&members, json_node_get_object(part));
    const char *name = NULL;
    for (JsonNode *value = NULL; json_object_iter_next(&members, &name, &value);) {
        JsonNode *other = json_object_get_member(json_node_get_object(whole), name);
        if (!other || !is_part_of(value, other))
            return false;
    }
    return true;
}

UrRecordMatch ur_grid_record_compare(const char *found, const char *wanted)
{
    if (g_str_equal(found, wanted))
        return UR_RECORD_SAME;
    g_autoptr(JsonNode) old = json_from_string(found, NULL);
    g_autoptr(JsonNode) now = json_from_string(wanted, NULL);
    if (!old || !now || !JSON_NODE_HOLDS_OBJECT(old))
        return UR_RECORD_DIFFERENT;
    json_object_remove_member(json_node_get_object(old), "unroom");
    return is_part_of(old, now) ? UR_RECORD_UNSURE : UR_RECORD_DIFFERENT;
}
