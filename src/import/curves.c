#include "import/curves.h"

#include "system/text-file.h"
#include "tables/curve-file.h"
#include "tables/point-words.h"
#include "tables/position-table.h"

#define SUFFIXES "txt csv tsv cal frd crv mic omm targetcurve"
#define TARGET_WORDS "target targetcurve house harman ziel zielkurve"
#define MICROPHONE_WORDS "cal calibration kalibrierung umik emm umm imm omm omnimic"
/* In the titles of miniDSP's files, and of others. */
#define MICROPHONE_TITLE_WORDS "sens sensitivity serno calibration"
/* How Dayton's files begin. */
#define DAYTON_TITLE "*1000Hz"
/* Positions along a line could pass for a curve that is any shorter or narrower. */
#define LEAST_UNNAMED_TOP_HZ 10000.0
#define LEAST_UNNAMED_RATIO 30.0

enum { LEAST_UNNAMED_ROWS = 8, TITLE_CHARACTERS = 160 };

static UrCurveKind find_kind(char *const *name, const char *text)
{
    if (ur_words_have(name, TARGET_WORDS))
        return UR_CURVE_TARGET;
    g_autofree char *title =
        g_utf8_substring(text, 0, MIN(g_utf8_strlen(text, -1), TITLE_CHARACTERS));
    g_auto(GStrv) words = ur_split_words(title);
    return ur_words_have(name, MICROPHONE_WORDS) || ur_words_have(words, MICROPHONE_TITLE_WORDS) ||
                   g_str_has_prefix(text, DAYTON_TITLE)
               ? UR_CURVE_MICROPHONE
               : UR_CURVE_OTHER;
}

static bool spans_hearing(const UrCurveFile *curve, UrCurveKind kind)
{
    const double top = curve->hz[curve->count - 1];
    /* Rows numbered 1, 2, 3 … are no frequencies, whatever the file is called. */
    if (kind != UR_CURVE_OTHER)
        return top > UR_MAX_POINTS;
    return curve->count >= LEAST_UNNAMED_ROWS && top >= LEAST_UNNAMED_TOP_HZ &&
           top >= LEAST_UNNAMED_RATIO * curve->hz[0];
}

static bool add_once(char ***list, const char *text)
{
    if (!*list || !g_strv_contains((const char *const *)*list, text))
        ur_append_path(list, text);
    return true;
}

bool ur_found_curves_add(UrFoundCurves *curves, const char *path)
{
    g_autofree char *name = g_filename_display_basename(path);
    g_auto(GStrv) words = ur_split_words(name);
    if (!words[0] || !ur_word_is_in(words[g_strv_length(words) - 1], SUFFIXES))
        return false;
    g_autofree char *text = ur_text_read(path, NULL);
    if (!text)
        return false;
    const UrCurveKind kind = find_kind(words, text);
    g_autoptr(GError) fault = NULL;
    g_autoptr(UrCurveFile) curve = ur_curve_file_parse(text, strlen(text), name, &fault);
    if (curve)
        return spans_hearing(curve, kind) && add_once(&curves->paths[kind], path);
    if (kind == UR_CURVE_OTHER)
        return false;
    g_autoptr(UrPositionTable) table = ur_position_table_read(path, NULL);
    return !table && add_once(&curves->faults, fault->message);
}

UrFoundCurves ur_found_curves_copy(const UrFoundCurves *curves)
{
    UrFoundCurves copy = {.faults = g_strdupv(curves->faults)};
    for (UrCurveKind kind = 0; kind < UR_CURVE_KIND_COUNT; kind++)
        copy.paths[kind] = g_strdupv(curves->paths[kind]);
    return copy;
}

void ur_found_curves_clear(UrFoundCurves *curves)
{
    g_clear_pointer(&curves->faults, g_strfreev);
    for (UrCurveKind kind = 0; kind < UR_CURVE_KIND_COUNT; kind++)
        g_clear_pointer(&curves->paths[kind], g_strfreev);
}

char *ur_found_curves_names(const UrFoundCurves *curves, UrCurveKind kind)
{
    if (!curves->paths[kind])
        return NULL;
    GString *names = g_string_new(NULL);
    for (char **path = curves->paths[kind]; *path; path++) {
        g_autofree char *name = g_filename_display_basename(*path);
        g_string_append_printf(names, "%s%s", names->len ? ", " : "", name);
    }
    return g_string_free(names, FALSE);
}
