#include "import/deconvolved.h"

#include <glib/gi18n.h>
#include <string.h>

#include "system/notes.h"
#include "wording/sweeps.h"

static void clear(void *data)
{
    UrDeconvolvedFile *file = data;
    g_free(file->recording);
    g_free(file->excitation);
    g_free(file->name);
    g_free(file->path);
    ur_signals_unref(file->response);
    g_strfreev(file->notes);
    g_strfreev(file->warnings);
}

UrDeconvolvedFile *ur_deconvolved_file_new(void)
{
    return ur_shared_new(sizeof(UrDeconvolvedFile), clear);
}

char **ur_deconvolved_file_describe(const UrDeconvolvedFile *file)
{
    g_autoptr(GStrvBuilder) notes = g_strv_builder_new();
    ur_note(notes, _("The peak stands %.0f dB above the noise."), file->peak_to_noise_db);
    ur_describe_distortion(file->distortion, notes);
    return g_strv_builder_end(notes);
}

/* The words of the last part's first list, such as "FL,FR" or "L+R"; or NULL. */
static char **find_list(const char *name, int *from, int *to)
{
    g_autoptr(GRegex) list = g_regex_new(
        "[[:alpha:]][[:alnum:]]*([,+] ?[[:alpha:]][[:alnum:]]*)+(?=[^/]*$)", 0, 0, NULL);
    g_autoptr(GMatchInfo) match = NULL;
    if (!g_regex_match(list, name, 0, &match))
        return NULL;
    g_match_info_fetch_pos(match, 0, from, to);
    g_autofree char *text = g_match_info_fetch(match, 0);
    return g_strsplit_set(text, ",+", -1);
}

size_t ur_count_named_speakers(const char *recording)
{
    int from, to;
    g_auto(GStrv) words = find_list(recording, &from, &to);
    return words ? g_strv_length(words) : 1;
}

char *ur_response_name(const char *recording, size_t speaker, size_t speakers, size_t shot)
{
    GString *name = g_string_new(recording);
    const char *dot = strrchr(recording, '.');
    if (dot && !strchr(dot, '/') && g_ascii_isalpha(dot[1]))
        g_string_truncate(name, dot - recording);
    int from, to;
    g_auto(GStrv) words = find_list(name->str, &from, &to);
    if (words && g_strv_length(words) == speakers)
        g_string_insert(g_string_erase(name, from, to - from), from, g_strstrip(words[speaker]));
    else if (speakers > 1)
        g_string_append_printf(name, "-speaker%zu", speaker + 1);
    if (shot > 0)
        g_string_append_printf(name, "-shot%zu", shot + 1);
    return g_string_free(g_string_append(name, ".wav"), FALSE);
}
