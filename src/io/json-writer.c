#include "io/json-writer.h"

#include <math.h>

void ur_json_number(JsonBuilder *builder, const char *name, double value)
{
    json_builder_set_member_name(builder, name);
    if (isfinite(value))
        json_builder_add_double_value(builder, value);
    else
        json_builder_add_null_value(builder);
}

void ur_json_integer(JsonBuilder *builder, const char *name, gint64 value)
{
    json_builder_add_int_value(json_builder_set_member_name(builder, name), value);
}

void ur_json_boolean(JsonBuilder *builder, const char *name, bool value)
{
    json_builder_add_boolean_value(json_builder_set_member_name(builder, name), value);
}

static void add_text(JsonBuilder *builder, const char *text)
{
    /* File names need not be UTF-8, but JSON must. json-glib 1.6 leaves U+001F unescaped. */
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    json_builder_add_string_value(builder, g_strdelimit(valid, "\x1f", ' '));
}

void ur_json_string(JsonBuilder *builder, const char *name, const char *value)
{
    json_builder_set_member_name(builder, name);
    if (value)
        add_text(builder, value);
    else
        json_builder_add_null_value(builder);
}

void ur_json_strings(JsonBuilder *builder, const char *name, char *const *values)
{
    json_builder_begin_array(json_builder_set_member_name(builder, name));
    for (; values && *values; values++)
        add_text(builder, *values);
    json_builder_end_array(builder);
}

char *ur_json_to_text(JsonBuilder *builder)
{
    g_autoptr(JsonNode) root = json_builder_get_root(builder);
    g_autofree char *text = json_to_string(root, TRUE);
    return g_strconcat(text, "\n", NULL);
}
