#include "system/text-file.h"

#include <errno.h>
#include <glib/gi18n.h>
#include <stdio.h>
#include <string.h>

#include "core/limits.h"

static const char *detect_encoding(const char *bytes, size_t size)
{
    static const struct {
        const char *bytes;
        size_t size;
        const char *encoding;
    } marks[] = {
        {"\xff\xfe\0\0", 4, "UTF-32LE"}, {"\0\0\xfe\xff", 4, "UTF-32BE"},
        {"\xff\xfe", 2, "UTF-16LE"},     {"\xfe\xff", 2, "UTF-16BE"},
        {"\xef\xbb\xbf", 3, "UTF-8"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(marks); i++)
        if (size >= marks[i].size && memcmp(bytes, marks[i].bytes, marks[i].size) == 0)
            return marks[i].encoding;

    /* Our files are mostly ASCII, so in UTF-16 every other byte is mostly zero. */
    size_t zeros[2] = {0};
    for (size_t n = 0; n < size; n++)
        zeros[n % 2] += bytes[n] == '\0';
    if (zeros[0] + zeros[1] > size / 4)
        return zeros[1] > zeros[0] ? "UTF-16LE" : "UTF-16BE";
    return g_utf8_validate_len(bytes, size, NULL) ? "UTF-8" : "WINDOWS-1252";
}

static bool is_invisible(gunichar character)
{
    /* Byte-order mark, zero-width space, and the end-of-file mark of DOS. */
    return character == 0xfeff || character == 0x200b || character == 0x1a;
}

/* Of the colour code at `text`, as output captured from a terminal has them; 0 if there is none. */
static size_t colour_code_length(const char *text)
{
    if (text[0] != '\033' || text[1] != '[')
        return 0;
    const size_t last = 2 + strspn(text + 2, "0123456789;");
    return text[last] == 'm' ? last + 1 : 0;
}

static char *tidy(const char *text, size_t size)
{
    GString *plain = g_string_sized_new(size);
    for (const char *at = text; *at; at = g_utf8_next_char(at)) {
        const gunichar character = g_utf8_get_char(at);
        if (colour_code_length(at) > 0) {
            at += colour_code_length(at) - 1;
        } else if (character == '\r') {
            if (at[1] != '\n')
                g_string_append_c(plain, '\n');
        } else if (g_unichar_type(character) == G_UNICODE_SPACE_SEPARATOR) {
            g_string_append_c(plain, ' ');
        } else if (!is_invisible(character)) {
            g_string_append_unichar(plain, character);
        }
    }
    return g_string_free(plain, FALSE);
}

char *ur_text_decode(const char *bytes, size_t size, GError **error)
{
    if (size == 0)
        return g_strdup("");
    gsize length = 0;
    g_autofree char *text =
        g_convert(bytes, (gssize)size, "UTF-8", detect_encoding(bytes, size), NULL, &length, NULL);
    if (!text || !g_utf8_validate_len(text, length, NULL))
        return ur_fail_null(error, UR_ERROR_INVALID,
                            _("this is not text in a known encoding; save it as UTF-8"));
    return tidy(text, length);
}

static bool read_bytes(const char *path, GString *bytes, GError **error)
{
    FILE *file = fopen(path, "rbe");
    if (!file)
        return ur_fail(error, UR_ERROR_IO, "%s", g_strerror(errno));
    char block[16384];
    size_t count = 0;
    while (bytes->len <= UR_MAX_TEXT_BYTES && (count = fread(block, 1, sizeof block, file)) > 0)
        g_string_append_len(bytes, block, (gssize)count);
    const int cause = ferror(file) ? errno : 0;
    fclose(file);
    if (cause)
        return ur_fail(error, UR_ERROR_IO, "%s", g_strerror(cause));
    if (bytes->len > UR_MAX_TEXT_BYTES)
        return ur_fail(error, UR_ERROR_LIMIT, _("a text file may hold at most %d MiB"),
                       UR_MAX_TEXT_BYTES >> 20);
    return true;
}

char *ur_text_read(const char *path, GError **error)
{
    g_autoptr(GString) bytes = g_string_new(NULL);
    char *text =
        read_bytes(path, bytes, error) ? ur_text_decode(bytes->str, bytes->len, error) : NULL;
    if (!text)
        ur_prefix_path(error, path);
    return text;
}
