/* Shorthands over JsonBuilder for the members of an object. */
#pragma once

#include <json-glib/json-glib.h>
#include <stdbool.h>

/* NaN and infinities become null, as does a NULL string. */
void ur_json_number(JsonBuilder *builder, const char *name, double value);
void ur_json_integer(JsonBuilder *builder, const char *name, gint64 value);
void ur_json_boolean(JsonBuilder *builder, const char *name, bool value);
void ur_json_string(JsonBuilder *builder, const char *name, const char *value);
/* An array, from a NULL-terminated list or from NULL. */
void ur_json_strings(JsonBuilder *builder, const char *name, char *const *values);

/* The finished document, indented, with a final newline. */
char *ur_json_to_text(JsonBuilder *builder);
