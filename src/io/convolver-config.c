#include "io/convolver-config.h"

#include <glib/gi18n.h>
#include <string.h>

GString *ur_convolver_config_begin(const UrConvolverConfig *config)
{
    GString *text = g_string_new(NULL);
    for (const char *const *comment = config->comments; *comment; comment++) {
        g_autofree char *line = g_strdelimit(g_strdup(*comment), "\r\n", ' ');
        g_string_append_printf(text, "# %s\n", line);
    }
    return g_string_append_c(text, '\n');
}

static bool is_plain_text(const char *text)
{
    if (!g_utf8_validate(text, -1, NULL))
        return false;
    for (const char *at = text; *at; at = g_utf8_next_char(at)) {
        const GUnicodeType type = g_unichar_type(g_utf8_get_char(at));
        if (type == G_UNICODE_CONTROL || type == G_UNICODE_LINE_SEPARATOR ||
            type == G_UNICODE_PARAGRAPH_SEPARATOR)
            return false;
    }
    return true;
}

char *ur_convolver_config_quote(const char *program, const char *text, size_t max_bytes,
                                GError **error)
{
    if (!is_plain_text(text)) {
        g_autofree char *shown = g_strescape(text, NULL);
        return ur_fail_null(error, UR_ERROR_INVALID,
                            _("%s cannot be given “%s”. Choose a name in UTF-8, without control "
                              "characters."),
                            program, shown);
    }
    g_autoptr(GString) escaped = g_string_new(text);
    g_string_replace(escaped, "\\", "\\\\", 0);
    g_string_replace(escaped, "\"", "\\\"", 0);
    if (escaped->len + 2 <= max_bytes)
        return g_strconcat("\"", escaped->str, "\"", NULL);
    return ur_fail_null(
        error, UR_ERROR_LIMIT,
        _("%s cannot be given “%s”: it takes at most %zu bytes. Choose a shorter path."), program,
        text, max_bytes - 2);
}
