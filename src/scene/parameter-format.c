/* From a row's value to text. */
#include <string.h>

#include "scene/materials.h"
#include "scene/parameter.h"
#include "scene/spelling.h"
#include "scene/value-text.h"

static const char *material_name(const double *bands)
{
    size_t count = 0;
    const UrMaterial *materials = ur_materials(&count);
    for (size_t i = 0; i < count; i++) {
        int same = 0;
        while (same < UR_BAND_COUNT && bands[same] == materials[i].absorption[same])
            same++;
        if (same == UR_BAND_COUNT)
            return materials[i].name;
    }
    return NULL;
}

static bool all_equal(const double *values, size_t count)
{
    for (size_t n = 1; n < count; n++)
        if (values[n] != values[0])
            return false;
    return true;
}

static char *format_reals(const UrParameter *parameter, const void *owner)
{
    size_t count = 0;
    const double *values = ur_parameter_numbers(parameter, owner, &count);
    if (parameter->none && (count == 0 || isnan(values[0])))
        return g_strdup(parameter->none);
    const char *material = parameter->kind == UR_VALUE_BANDS ? material_name(values) : NULL;
    if (material)
        return g_strdup(material);
    if (parameter->kind == UR_VALUE_WALLS && all_equal(values, count))
        count = 1;
    GString *text = g_string_new(NULL);
    for (size_t n = 0; n < count; n++)
        g_string_append_printf(text, "%s%s", n ? " " : "", ur_number_exact(values[n]).text);
    return g_string_free(text, FALSE);
}

static char *format_flags(const UrChoice *choices, unsigned flags)
{
    GString *text = g_string_new(flags ? "" : "none");
    for (unsigned i = 0; choices[i].word; i++)
        if (flags & (1U << i))
            g_string_append_printf(text, "%s%s", text->len ? " " : "", choices[i].word);
    return g_string_free(text, FALSE);
}

static char *format_word_or_path(const UrParameter *parameter, char *const *paths,
                                 const char *folder)
{
    const UrChoice *choices = parameter->choices;
    if (!paths || !g_path_is_absolute(paths[0]))
        return g_strdup(paths ? paths[0] : choices[0].word);
    g_autofree char *written = ur_paths_format(paths, folder);
    /* Where numbers may stand too, a bare name could be taken for them. */
    if (parameter->count > 0 && !strchr(written, '/') &&
        !g_regex_match_simple("\\.[a-zA-Z]{2,}$", written, 0, 0))
        return g_strconcat("./", written, NULL);
    for (; choices->word; choices++)
        if (ur_same_word(written, choices->word))
            return g_strconcat("./", written, NULL);
    return g_steal_pointer(&written);
}

char *ur_parameter_format(const UrParameter *parameter, const void *owner, const char *folder)
{
    const void *address = ur_parameter_address(parameter, owner);
    switch (parameter->kind) {
    case UR_VALUE_INTEGER: {
        const int value = *(const int *)address;
        return parameter->none && value == 0 ? g_strdup(parameter->none)
                                             : g_strdup_printf("%d", value);
    }
    case UR_VALUE_BOOLEAN:
        return g_strdup(*(const bool *)address ? "yes" : "no");
    case UR_VALUE_CHOICE:
        return g_strdup(parameter->choices[*(const int *)address].word);
    case UR_VALUE_FLAGS:
        return format_flags(parameter->choices, *(const unsigned *)address);
    case UR_VALUE_TEXT: {
        const char *text = *(const char *const *)address;
        return ur_text_escape(text ? text : "");
    }
    case UR_VALUE_PATHS:
        return parameter->choices ? format_word_or_path(parameter, *(char **const *)address, folder)
                                  : ur_paths_format(*(char **const *)address, folder);
    default:
        return format_reals(parameter, owner);
    }
}
