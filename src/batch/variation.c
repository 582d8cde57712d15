#include "batch/variation.h"

#include <glib/gi18n.h>
#include <string.h>

#include "batch/values.h"
#include "system/csv-writer.h"

UrVariation *ur_variation_parse(const char *text, GError **error)
{
    g_autofree char *name = g_utf8_make_valid(text, -1);
    char *equals = strchr(name, '=');
    char *dot = equals ? g_strrstr_len(name, equals - name, ".") : NULL;
    if (!dot)
        return ur_fail_null(
            error, UR_ERROR_INVALID,
            _("“%s” must have the form section.key=values, as in inversion.beta=0.01,0.1"), name);
    *dot = *equals = '\0';

    g_autoptr(UrVariation) variation = g_new0(UrVariation, 1);
    if (!ur_section_name_parse(g_strstrip(name), &variation->section, error))
        return NULL;
    variation->parameter = ur_section_find_key(&variation->section, g_strstrip(dot + 1), error);
    if (!variation->parameter) {
        g_prefix_error(error, "[%s] %s: ", variation->section.name, dot + 1);
        return NULL;
    }
    variation->name = g_strconcat(variation->section.name, ".", variation->parameter->key, NULL);
    variation->values = ur_values_parse(equals + 1, variation->parameter, error);
    if (!variation->values) {
        g_prefix_error(error, "[%s] %s: ", variation->section.name, variation->parameter->key);
        return NULL;
    }
    variation->count = g_strv_length(variation->values);
    return g_steal_pointer(&variation);
}

void ur_variation_free(UrVariation *variation)
{
    ur_section_name_clear(&variation->section);
    g_free(variation->name);
    g_strfreev(variation->values);
    g_free(variation);
}

static bool is_vector(const UrVariation *variation)
{
    return variation->parameter->kind == UR_VALUE_REAL && variation->parameter->count == 3;
}

void ur_variation_add_headings(const UrVariation *variation, GString *csv)
{
    if (!is_vector(variation)) {
        ur_csv_text(csv, variation->name);
        return;
    }
    for (int axis = 0; axis < 3; axis++) {
        g_autofree char *heading = g_strdup_printf("%s.%c", variation->name, "xyz"[axis]);
        ur_csv_text(csv, heading);
    }
}

void ur_variation_add_fields(const UrVariation *variation, const UrScene *scene, GString *csv)
{
    const UrParameter *parameter = variation->parameter;
    if (is_vector(variation)) {
        const double *vector =
            ur_parameter_address(parameter, ur_section_owner(scene, &variation->section));
        for (int axis = 0; axis < 3; axis++)
            ur_csv_number(csv, vector[axis]);
        return;
    }
    g_autofree char *text = ur_scene_get(scene, variation->section.name, parameter->key);
    double number = 0;
    if (parameter->kind != UR_VALUE_TEXT && ur_number_parse(text, &number))
        ur_csv_number(csv, number);
    else
        ur_csv_text(csv, text);
}
