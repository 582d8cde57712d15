#include "import/propose.h"

#include "import/labels.h"
#include "import/names.h"
#include "import/screen.h"

#define TRUE_STEREO_NAME "true.?stereo|(?<![a-z])ts(?![a-z])"
/* Ears are close together, so the two orders of a matrix differ little. */
#define MATRIX_MARGIN_M 0.008
#define MATRIX_HINT_M 0.0005

/* An entry whose points are still labels. */
typedef struct {
    UrImportEntry entry;
    char *labels[2];
} Draft;

static void clear_draft(void *data)
{
    Draft *draft = data;
    g_free(draft->labels[UR_SPEAKER]);
    g_free(draft->labels[UR_MICROPHONE]);
}

static GArray *new_drafts(void)
{
    GArray *drafts = g_array_new(FALSE, FALSE, sizeof(Draft));
    g_array_set_clear_func(drafts, clear_draft);
    return drafts;
}

static char *number_label(size_t number)
{
    return g_strdup_printf("%zu", number);
}

static int compare_labels(const void *a, const void *b)
{
    return ur_compare_labels(*(char *const *)a, *(char *const *)b);
}

static void adopt_drafts(UrImportPlan *plan, GArray *drafts)
{
    for (UrPointKind kind = UR_SPEAKER; kind <= UR_MICROPHONE; kind++) {
        g_autoptr(GHashTable) indices = g_hash_table_new(g_str_hash, g_str_equal);
        for (guint i = 0; i < drafts->len; i++)
            g_hash_table_add(indices, g_array_index(drafts, Draft, i).labels[kind]);
        guint count;
        g_autofree char **labels = (char **)g_hash_table_get_keys_as_array(indices, &count);
        qsort(labels, count, sizeof *labels, compare_labels);

        g_array_set_size(plan->points[kind], 0);
        for (guint i = 0; i < count; i++)
            g_hash_table_insert(indices, labels[i],
                                GSIZE_TO_POINTER(ur_import_add_point(plan, kind, labels[i])));
        for (guint i = 0; i < drafts->len; i++) {
            Draft *draft = &g_array_index(drafts, Draft, i);
            draft->entry.points[kind] =
                GPOINTER_TO_SIZE(g_hash_table_lookup(indices, draft->labels[kind]));
        }
    }
    g_array_set_size(plan->entries, 0);
    for (guint i = 0; i < drafts->len; i++)
        g_array_append_val(plan->entries, g_array_index(drafts, Draft, i).entry);
}

/* A name without its folder or suffix, in one letter case. */
static char *loose_name(const char *path)
{
    g_autofree char *name = g_filename_display_basename(path);
    char *dot = strrchr(name, '.');
    if (dot && g_ascii_isalpha(dot[1]))
        *dot = '\0';
    return g_utf8_casefold(name, -1);
}

/* A table may have been written beside other copies of the files, or before they were converted,
 * so a name alone also counts where only one file has it. */
static void draft_from_table(const UrImportPlan *plan, GArray *drafts)
{
    g_autoptr(GHashTable) files = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    for (size_t i = 0; i < plan->files->len; i++) {
        char *name = loose_name(ur_import_file(plan, i)->path);
        g_hash_table_insert(files, name,
                            g_hash_table_contains(files, name) ? NULL : GSIZE_TO_POINTER(i + 1));
        g_hash_table_insert(files, g_strdup(ur_import_file(plan, i)->path),
                            GSIZE_TO_POINTER(i + 1));
    }
    for (guint i = 0; i < plan->table->pairs->len; i++) {
        const UrTablePair *pair = &g_array_index(plan->table->pairs, UrTablePair, i);
        g_autofree char *name = loose_name(pair->file);
        size_t file = GPOINTER_TO_SIZE(g_hash_table_lookup(files, pair->file));
        if (file == 0)
            file = GPOINTER_TO_SIZE(g_hash_table_lookup(files, name));
        if (file == 0)
            continue;
        const Draft draft = {{file - 1, pair->channel, .polarity = pair->polarity},
                             {number_label(pair->numbers[0]), number_label(pair->numbers[1])}};
        g_array_append_val(drafts, draft);
    }
}

static bool is_recording(const UrImportFile *file)
{
    return !file->is_pulse && !file->is_stray;
}

/* The index of the only recording, or -1. */
static int lone_recording(const UrImportPlan *plan)
{
    int found = -1;
    for (guint i = 0, count = 0; i < plan->files->len; i++)
        if (is_recording(ur_import_file(plan, i)))
            found = count++ == 0 ? (int)i : -1;
    return found;
}

static char *row_label(const UrImportPlan *plan, UrPointKind kind, size_t index)
{
    const GArray *rows = ur_import_rows(plan, kind);
    return rows->len > 0 ? number_label(g_array_index(rows, UrTablePoint, index).number)
                         : g_strdup(index == 0 ? "left" : "right");
}

/* Unroom writes a matrix microphone by microphone; true stereo goes `by_speaker`. */
static void adopt_matrix(UrImportPlan *plan, size_t file, const size_t counts[2], bool by_speaker)
{
    g_autoptr(GArray) drafts = new_drafts();
    const UrPointKind slow = by_speaker ? UR_SPEAKER : UR_MICROPHONE, fast = !slow;
    for (size_t i = 0; i < counts[slow] * counts[fast]; i++) {
        Draft draft = {{file, (int)i + 1}};
        draft.labels[slow] = row_label(plan, slow, i / counts[fast]);
        draft.labels[fast] = row_label(plan, fast, i % counts[fast]);
        g_array_append_val(drafts, draft);
    }
    adopt_drafts(plan, drafts);
}

/* One file with a channel for every pair. The arrival times decide their order, or else its name.
 */
static bool propose_matrix(UrImportPlan *plan)
{
    const int index = lone_recording(plan);
    if (index < 0)
        return false;
    const UrImportFile *file = ur_import_file(plan, (size_t)index);
    const bool is_named = file->info.channels == 4 &&
                          g_regex_match_simple(TRUE_STEREO_NAME, file->name, G_REGEX_CASELESS, 0);
    size_t counts[2];
    bool is_placed = true;
    for (UrPointKind kind = UR_SPEAKER; kind <= UR_MICROPHONE; kind++) {
        const size_t rows = ur_import_rows(plan, kind)->len;
        counts[kind] = rows == 0 && is_named ? 2 : rows;
        is_placed &= rows > 0;
    }
    if (file->info.channels != counts[UR_SPEAKER] * counts[UR_MICROPHONE])
        return false;
    adopt_matrix(plan, (size_t)index, counts, is_named);
    if (!is_placed || MIN(counts[UR_SPEAKER], counts[UR_MICROPHONE]) == 1)
        return true;

    g_autoptr(UrImportPlan) other = ur_import_plan_copy(plan);
    adopt_matrix(other, (size_t)index, counts, !is_named);
    const int order = ur_import_compare_timing(plan, other, MATRIX_MARGIN_M);
    if (order > 0 ||
        (order == 0 && !is_named && ur_import_compare_timing(plan, other, MATRIX_HINT_M) > 0))
        adopt_matrix(plan, (size_t)index, counts, !is_named);
    plan->is_guess = order == 0 && !is_named && file->info.channels == 4;
    return true;
}

static void draft_from_names(UrImportPlan *plan, GArray *drafts)
{
    g_autofree const char **names = g_new(const char *, plan->files->len);
    g_autofree size_t *channels = g_new(size_t, plan->files->len);
    g_autofree size_t *files = g_new(size_t, plan->files->len);
    size_t count = 0;
    for (guint i = 0; i < plan->files->len; i++)
        if (is_recording(ur_import_file(plan, i))) {
            names[count] = ur_import_file(plan, i)->name;
            channels[count] =
                ur_import_file(plan, i)->only_channel ? 1 : ur_import_file(plan, i)->info.channels;
            files[count++] = i;
        }

    g_autoptr(UrNaming) naming = ur_match_names(names, channels, count);
    plan->is_guess = naming->is_guess;
    for (size_t i = 0; i < count; i++) {
        const size_t wanted = naming->splits_channels ? channels[i] : 1;
        for (size_t channel = 1; channel <= wanted && naming->labels[0][i]; channel++) {
            Draft draft = {
                {files[i], MAX((int)channel, ur_import_file(plan, files[i])->only_channel)}};
            for (UrPointKind kind = UR_SPEAKER; kind <= UR_MICROPHONE; kind++)
                draft.labels[kind] = naming->splits_channels && kind == naming->channel_kind
                                         ? number_label(channel)
                                         : g_strdup(naming->labels[kind][i]);
            g_array_append_val(drafts, draft);
        }
    }
}

void ur_import_propose(UrImportPlan *plan)
{
    g_autoptr(GArray) drafts = new_drafts();
    plan->is_guess = false;
    draft_from_table(plan, drafts);
    if (drafts->len == 0) {
        ur_import_screen(plan);
        if (propose_matrix(plan))
            return;
        draft_from_names(plan, drafts);
    }
    adopt_drafts(plan, drafts);
    ur_import_orient(plan);
}

void ur_import_reconsider(UrImportPlan *plan)
{
    /* A lone file's channels may now prove to be all the pairs. */
    if (plan->is_guess && lone_recording(plan) >= 0)
        ur_import_propose(plan);
    else
        ur_import_orient(plan);
}
