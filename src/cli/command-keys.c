/* keys: the table of scene keys, for people who edit scenes or use --set. */
#include <glib/gi18n.h>

#include "cli/commands.h"
#include "scene/materials.h"
#include "scene/parameter.h"

static void append_word(GString *text, const char *word)
{
    g_string_append_printf(text, "%s%s", text->len ? " | " : "", word);
}

static char *describe_values(const UrParameter *parameter)
{
    GString *text = g_string_new(NULL);
    if (parameter->max > parameter->min)
        g_string_printf(text, "%s … %s%s%s", ur_number_exact(parameter->min).text,
                        ur_number_exact(parameter->max).text, parameter->unit ? " " : "",
                        parameter->unit ? _(parameter->unit) : "");
    if (parameter->kind == UR_VALUE_BOOLEAN)
        append_word(text, "yes | no");
    for (const UrChoice *choice = parameter->choices; choice && choice->word; choice++)
        append_word(text, choice->word);
    if (parameter->none)
        append_word(text, parameter->none);
    return g_string_free(text, FALSE);
}

static void print_key(const UrParameter *parameter)
{
    const char *instance = ur_parameter_is_of_scene(parameter)              ? ""
                           : g_str_equal(parameter->section, "measurement") ? " NAME"
                                                                            : " N";
    g_autofree char *values = describe_values(parameter);
    ur_cli_print("%s%s.%s = %s%s%s%s\n    %s\n", parameter->section, instance, parameter->key,
                 parameter->fallback ? parameter->fallback : _("(required)"), *values ? "  [" : "",
                 values, *values ? "]" : "", _(parameter->help));
}

static void print_materials(void)
{
    size_t count = 0;
    const UrMaterial *materials = ur_materials(&count);
    g_autoptr(GString) names = g_string_new(NULL);
    for (size_t i = 0; i < count; i++)
        append_word(names, materials[i].name);
    ur_cli_print("\n");
    ur_cli_print(_("Materials: %s\n"), names->str);
}

static bool list_keys(const UrInvocation *invocation, GError **error)
{
    const char *section = invocation->operand_count ? invocation->operands[0] : NULL;
    bool found = false, has_bands = false;
    for (size_t i = 0; i < ur_parameter_count(); i++) {
        const UrParameter *parameter = ur_parameter_at(i);
        if (section && !g_str_equal(section, parameter->section))
            continue;
        print_key(parameter);
        found = true;
        has_bands |= parameter->kind == UR_VALUE_BANDS;
    }
    if (has_bands)
        print_materials();
    return found || ur_fail(error, UR_ERROR_INVALID, _("scenes have no section “%s”"), section);
}

const UrCommand ur_command_keys = {
    .name = "keys",
    .usage = "[SECTION]",
    .summary = N_("List the keys of a scene, with their defaults and ranges"),
    .max_operands = 1,
    .run = list_keys,
};
