#include "import/propose.h"

#include "import/labels.h"
#include "import/names.h"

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

/* One file with a channel for every pair, in the order in which Unroom writes responses. */
static void draft_from_matrix(const UrImportPlan *plan, GArray *drafts)
{
    const GArray *speakers = ur_import_rows(plan, UR_SPEAKER);
    const GArray *microphones = ur_import_rows(plan, UR_MICROPHONE);
    const size_t channels = ur_import_file(plan, 0)->info.channels;
    if (plan->files->len != 1 || channels != (size_t)speakers->len * microphones->len)
        return;
    const UrSignals shape = {.outputs = microphones->len, .inputs = speakers->len};
    for (size_t i = 0; i < channels; i++) {
        const size_t speaker = ur_signals_input(&shape, i),
                     microphone = ur_signals_output(&shape, i);
        const Draft draft = {
            {0, (int)i + 1},
            {number_label(g_array_index(speakers, UrTablePoint, speaker).number),
             number_label(g_array_index(microphones, UrTablePoint, microphone).number)}};
        g_array_append_val(drafts, draft);
    }
}

static void draft_from_names(UrImportPlan *plan, GArray *drafts)
{
    g_autofree const char **names = g_new(const char *, plan->files->len);
    g_autofree size_t *channels = g_new(size_t, plan->files->len);
    g_autofree size_t *files = g_new(size_t, plan->files->len);
    size_t count = 0;
    for (guint i = 0; i < plan->files->len; i++)
        if (!ur_import_file(plan, i)->is_pulse) {
            names[count] = ur_import_file(plan, i)->name;
            channels[count] = ur_import_file(plan, i)->info.channels;
            files[count++] = i;
        }

    g_autoptr(UrNaming) naming = ur_match_names(names, channels, count);
    plan->is_guess = naming->is_guess;
    for (size_t i = 0; i < count; i++) {
        const size_t wanted = naming->splits_channels ? channels[i] : 1;
        for (size_t channel = 1; channel <= wanted && naming->labels[0][i]; channel++) {
            Draft draft = {{files[i], (int)channel}};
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
    g_autoptr(GArray) drafts = g_array_new(FALSE, FALSE, sizeof(Draft));
    g_array_set_clear_func(drafts, clear_draft);
    plan->is_guess = false;
    draft_from_table(plan, drafts);
    if (drafts->len == 0)
        draft_from_matrix(plan, drafts);
    if (drafts->len == 0)
        draft_from_names(plan, drafts);
    adopt_drafts(plan, drafts);
    ur_import_orient(plan);
}

void ur_import_reconsider(UrImportPlan *plan)
{
    /* A lone file's channels may now prove to be all the pairs. */
    if (plan->is_guess && plan->files->len == 1)
        ur_import_propose(plan);
    else
        ur_import_orient(plan);
}
