#include "playback/export-files.h"

#include <glib/gstdio.h>
#include <string.h>

#include "system/atomic-file.h"

#define CHECKSUMS "# Checksums, by which Unroom notices edits to this file or its filters: "

enum { CHECKSUM_DIGITS = 16, MAX_CONFIG_BYTES = 8 << 20, SNIFFED_BYTES = 512 };

struct UrOldConfig {
    char *path;
    char *text; /* NULL if no text file is there */
    bool is_edited;
    char *filter_checksum; /* NULL if the text has none */
};

static char *checksum_of(const char *bytes, size_t size)
{
    char *digits = g_compute_checksum_for_data(G_CHECKSUM_SHA256, (const guchar *)bytes, size);
    digits[CHECKSUM_DIGITS] = '\0';
    return digits;
}

char *ur_config_with_checksums(const char *text, const char *filter_path)
{
    g_autofree char *own = checksum_of(text, strlen(text));
    g_autofree char *filters = ur_file_checksum(filter_path);
    return g_strdup_printf("%s" CHECKSUMS "%s %.*s\n", text, own, CHECKSUM_DIGITS,
                           filters ? filters : "");
}

/* NULL for what cannot be a configuration. */
static char *read_text(const char *path)
{
    g_autoptr(GMappedFile) file =
        g_file_test(path, G_FILE_TEST_IS_REGULAR) ? g_mapped_file_new(path, FALSE, NULL) : NULL;
    const size_t size = file ? g_mapped_file_get_length(file) : 0;
    if (size == 0 || size > MAX_CONFIG_BYTES)
        return NULL;
    const char *bytes = g_mapped_file_get_contents(file);
    return memchr(bytes, '\0', MIN(size, SNIFFED_BYTES)) ? NULL : g_strndup(bytes, size);
}

UrOldConfig *ur_old_config_read(const char *path)
{
    UrOldConfig *old = g_new(UrOldConfig, 1);
    GStatBuf status;
    const bool has_content =
        g_stat(path, &status) == 0 && S_ISREG(status.st_mode) && status.st_size > 0;
    *old = (UrOldConfig){g_strdup(path), read_text(path), has_content};
    const char *line = old->text ? strstr(old->text, CHECKSUMS) : NULL;
    const char *sums = line ? line + strlen(CHECKSUMS) : "";
    const size_t length = 2 * (CHECKSUM_DIGITS + (size_t)1);
    if (strlen(sums) >= length) {
        g_autofree char *own = checksum_of(old->text, (size_t)(line - old->text));
        old->is_edited = !g_str_has_prefix(sums, own) || strlen(sums) > length;
        old->filter_checksum = g_strndup(sums + CHECKSUM_DIGITS + 1, CHECKSUM_DIGITS);
    }
    return old;
}

void ur_old_config_free(UrOldConfig *old)
{
    g_free(old->path);
    g_free(old->text);
    g_free(old->filter_checksum);
    g_free(old);
}

bool ur_old_config_is_edited(const UrOldConfig *old)
{
    return old->is_edited;
}

static bool is_same_file(const char *a, const char *b)
{
    return !ur_check_not_input(a, b, NULL);
}

/* Equalizer APO takes the rest of a line; the other convolvers call the key "filename". */
static bool reads_filters(const char *path, const char *text, const char *filter_path)
{
    g_autoptr(GRegex) key = g_regex_new(
        "(?|\\bfilename\"?\\s*[:=]\\s*(?|\"((?:[^\"\\\\\\n]|\\\\.)*)\"|'([^'\\n]*)'|([^\\s;}]+))"
        "|^[ \\t]*Convolution:[ \\t]*([^\\r\\n]+))",
        G_REGEX_RAW | G_REGEX_MULTILINE, 0, NULL);
    g_autofree char *absolute = g_canonicalize_filename(path, NULL);
    g_autofree char *folder = g_path_get_dirname(absolute);
    g_autoptr(GMatchInfo) match = NULL;
    for (g_regex_match(key, text, 0, &match); g_match_info_matches(match);
         g_match_info_next(match, NULL)) {
        g_autofree char *quoted = g_match_info_fetch(match, 1);
        g_autofree char *name = g_str_has_suffix(quoted, "\\") ? NULL : g_strcompress(quoted);
        g_autofree char *named = name ? g_canonicalize_filename(name, folder) : NULL;
        if (named && is_same_file(named, filter_path))
            return true;
    }
    return false;
}

static bool folder_reads_filters(const char *folder, const char *filter_path, const char *except)
{
    g_autoptr(GDir) entries = g_dir_open(folder, 0, NULL);
    for (const char *name; entries && (name = g_dir_read_name(entries));) {
        g_autofree char *path = g_build_filename(folder, name, NULL);
        if (g_str_has_suffix(name, ".bak") || g_str_has_suffix(name, "~") ||
            (except && is_same_file(path, except)))
            continue;
        g_autofree char *text = read_text(path);
        if (text && reads_filters(path, text, filter_path))
            return true;
    }
    return false;
}

bool ur_filters_are_in_use(const char *filter_path, const char *except)
{
    static const char *const installed[] = {"pipewire.conf.d", "filter-chain.conf.d"};
    for (size_t i = 0; i < G_N_ELEMENTS(installed); i++) {
        g_autofree char *folder =
            g_build_filename(g_get_user_config_dir(), "pipewire", installed[i], NULL);
        if (folder_reads_filters(folder, filter_path, except))
            return true;
    }
    g_autofree char *beside = g_path_get_dirname(filter_path);
    return folder_reads_filters(beside, filter_path, except);
}

/* The rate and channel counts of BruteFIR and PipeWire. These two name their filters by absolute
 * path, so a copy of the configuration may lie anywhere, and would misread filters of another
 * layout. Empty for the others, which look beside themselves. */
static char *layout_of(const char *text)
{
    g_autoptr(GRegex) setting = g_regex_new(
        "audio\\.(rate|channels) = \\d+|(sampling_rate|channels|filter_length): [\\d,]+;",
        G_REGEX_RAW, 0, NULL);
    GString *layout = g_string_new(NULL);
    g_autoptr(GMatchInfo) match = NULL;
    for (g_regex_match(setting, text, 0, &match); g_match_info_matches(match);
         g_match_info_next(match, NULL)) {
        g_autofree char *found = g_match_info_fetch(match, 0);
        g_string_append(layout, found);
    }
    return g_string_free(layout, FALSE);
}

bool ur_old_config_may_replace(const UrOldConfig *old, const char *filter_path, const char *text)
{
    if (!old->text || !reads_filters(old->path, old->text, filter_path))
        return false;
    g_autofree char *old_layout = layout_of(old->text), *layout = layout_of(text);
    g_autofree char *checksum = ur_file_checksum(filter_path);
    return checksum && g_str_equal(old_layout, layout) &&
           (!old->filter_checksum || g_str_has_prefix(checksum, old->filter_checksum)) &&
           !ur_filters_are_in_use(filter_path, old->path);
}
