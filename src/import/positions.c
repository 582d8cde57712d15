#include "import/positions.h"

#include "tables/point-names.h"
#include "tables/point-words.h"

#define LEFT_WORDS "l left links fl"
#define RIGHT_WORDS "r right rechts fr"

enum { NONE = -1, SEVERAL = -2 };

/* The 4 of "No. 4" or "Seat 4", but not the 120 of "KH 120". */
static int number_in_name(const char *name)
{
    g_auto(GStrv) words = ur_split_words(name ? name : "");
    UrPointKind kind;
    return g_strv_length(words) == 2 &&
                   (ur_word_is_in(words[0], "no nr seat mp pos") || ur_word_kind(words[0], &kind))
               ? ur_word_number(words[1])
               : NONE;
}

UrPositionTable *ur_import_table_of_scene(const UrScene *scene)
{
    UrPositionTable *table = ur_position_table_new();
    for (UrPointKind kind = UR_SPEAKER; kind <= UR_MICROPHONE; kind++)
        for (size_t i = 0; i < ur_scene_point_count(scene, kind); i++) {
            const UrPoint *point = ur_scene_point(scene, kind, i);
            const int number = number_in_name(point->name);
            ur_position_table_add(table, kind, number >= 0 ? number : (int)i + 1, point->name,
                                  point->position);
        }
    return table;
}

static const char *label_of(const UrImportPlan *plan, UrPointKind kind, size_t index)
{
    return ur_import_point(plan, kind, index)->label;
}

static const UrTablePoint *row_at(const GArray *rows, size_t index)
{
    return &g_array_index(rows, UrTablePoint, index);
}

/* Records a candidate; a second, different one turns the choice into SEVERAL. */
static void offer(int *choice, int candidate)
{
    *choice = *choice == NONE || *choice == candidate ? candidate : SEVERAL;
}

/* Returns whether every point was found. */
static bool find_all(const UrImportPlan *plan, UrPointKind kind, const UrPositionTable *table,
                     int offset, int *found)
{
    bool all = true;
    for (guint i = 0; i < plan->points[kind]->len; i++) {
        const char *label = label_of(plan, kind, i);
        const int number = ur_word_number(label);
        const UrTablePoint *row = number >= 0 ? ur_position_table_find(table, kind, number + offset)
                                              : ur_position_table_match(table, kind, label);
        found[i] = row ? (int)(row - row_at(table->points[kind], 0)) : NONE;
        for (guint earlier = 0; earlier < i; earlier++)
            if (found[earlier] == found[i])
                found[i] = NONE;
        all &= found[i] != NONE;
    }
    return all;
}

static bool find_by_label(const UrImportPlan *plan, UrPointKind kind, const UrPositionTable *table,
                          int *found)
{
    if (find_all(plan, kind, table, 0, found))
        return true;
    /* The files may number from 0 and the table from 1, or the reverse. */
    const bool files_from_0 = g_str_equal(label_of(plan, kind, 0), "0");
    const bool table_from_0 = ur_position_table_find(table, kind, 0) != NULL;
    return (files_from_0 != table_from_0 &&
            find_all(plan, kind, table, files_from_0 ? 1 : -1, found)) ||
           find_all(plan, kind, table, 0, found);
}

static bool is_taken(const int *found, size_t count, int row)
{
    for (size_t i = 0; i < count; i++)
        if (found[i] == row)
            return true;
    return false;
}

/* Matches points to equally many rows in order, unless both have numbers other than 1, 2, 3 and so
 * on, which then name different points. Returns whether the match is a guess. */
static bool find_in_order(const UrImportPlan *plan, UrPointKind kind, const GArray *rows,
                          int *found)
{
    const guint count = plan->points[kind]->len;
    if (rows->len != count)
        return false;
    bool has_numbers = false, labels_count = true, rows_count = true;
    for (guint i = 0; i < count; i++) {
        const int number = ur_word_number(label_of(plan, kind, i));
        has_numbers |= number >= 0;
        labels_count &= number < 0 || number == (int)i + 1;
        rows_count &= row_at(rows, i)->number == (int)i + 1;
    }
    if (!labels_count && !rows_count)
        return false;
    for (guint i = 0; i < count && has_numbers; i++)
        found[i] = NONE;
    size_t placed = 0;
    for (guint i = 0; i < count; i++) {
        placed += found[i] == NONE;
        for (int row = 0; found[i] == NONE; row++)
            if (!is_taken(found, count, row))
                found[i] = row;
    }
    const bool is_stereo = count == 2 && ur_word_is_in(label_of(plan, kind, 0), LEFT_WORDS) &&
                           ur_word_is_in(label_of(plan, kind, 1), RIGHT_WORDS);
    return placed > 1 && !is_stereo;
}

static char *shot_key(const char *path, int channel)
{
    return g_strdup_printf("%d:%s", channel, path);
}

/* Points are the same if they have recordings in common, and neither has any with a third. */
static void match_by_recordings(const UrImportPlan *plan, UrPointKind kind, UrPointMatch *matches)
{
    g_autoptr(GHashTable) numbers = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    for (size_t i = 0; i < plan->base->recordings.count; i++) {
        const UrMeasurement *one = &plan->base->recordings.measurements[i];
        for (char **file = one->files; file && *file; file++)
            g_hash_table_insert(
                numbers, shot_key(*file, one->channel),
                GINT_TO_POINTER(kind == UR_SPEAKER ? one->speaker : one->microphone));
    }
    int partners[UR_MAX_POINTS];
    for (size_t i = 0; i < UR_MAX_POINTS; i++)
        partners[i] = NONE;
    for (guint i = 0; i < plan->entries->len; i++) {
        const UrImportEntry *entry = ur_import_entry(plan, i);
        g_autofree char *key = shot_key(ur_import_file(plan, entry->file)->path, entry->channel);
        const int base = GPOINTER_TO_INT(g_hash_table_lookup(numbers, key)) - 1;
        if (base < 0)
            continue;
        offer(&matches[entry->points[kind]].base, base);
        offer(&partners[base], (int)entry->points[kind]);
    }
    for (guint i = 0; i < plan->points[kind]->len; i++) {
        matches[i].shares_recordings = matches[i].base >= 0 && partners[matches[i].base] == (int)i;
        if (!matches[i].shares_recordings)
            matches[i].base = NONE;
    }
}

/* The numbers in a scene that was imported are those of its files, so they must agree. A lone
 * point is called 1 even if its files give it no number. */
static bool may_take_base_in_order(const UrImportPlan *plan, UrPointKind kind)
{
    const char *first = label_of(plan, kind, 0);
    return plan->table->points[kind]->len == 0 &&
           (plan->base->recordings.count == 0 || ur_word_number(first) < 0 ||
            (plan->points[kind]->len == 1 && g_str_equal(first, "1")));
}

static void match_base(const UrImportPlan *plan, UrPointKind kind, UrPointMatch *matches)
{
    const guint count = plan->points[kind]->len;
    const GArray *rows = plan->base_table->points[kind];
    g_autofree int *found = g_new0(int, count);
    const bool is_guess = !find_by_label(plan, kind, plan->base_table, found) &&
                          may_take_base_in_order(plan, kind) &&
                          find_in_order(plan, kind, rows, found);
    match_by_recordings(plan, kind, matches);
    bool claimed[UR_MAX_POINTS] = {false};
    for (guint i = 0; i < count; i++)
        if (matches[i].shares_recordings)
            claimed[matches[i].base] = true;
    for (guint i = 0; i < count; i++) {
        if (matches[i].shares_recordings)
            continue;
        for (guint b = 0; b < rows->len && matches[i].row && matches[i].row->name; b++)
            if (g_strcmp0(row_at(rows, b)->name, matches[i].row->name) == 0)
                found[i] = (int)b;
        if (found[i] == NONE || claimed[found[i]])
            continue;
        claimed[found[i]] = true;
        matches[i].base = found[i];
        matches[i].is_guess |= is_guess;
    }
}

UrPointMatch *ur_import_match_points(const UrImportPlan *plan, UrPointKind kind)
{
    const guint count = plan->points[kind]->len;
    if (count == 0)
        return NULL;
    const GArray *rows = plan->table->points[kind];
    g_autofree int *found = g_new0(int, count);
    const bool is_guess =
        !find_by_label(plan, kind, plan->table, found) && find_in_order(plan, kind, rows, found);
    UrPointMatch *matches = g_new(UrPointMatch, count);
    for (guint i = 0; i < count; i++)
        matches[i] =
            (UrPointMatch){found[i] == NONE ? NULL : row_at(rows, found[i]), NONE, false, is_guess};
    if (plan->base)
        match_base(plan, kind, matches);
    return matches;
}

const UrTablePoint **ur_import_positions(const UrImportPlan *plan, UrPointKind kind)
{
    const guint count = plan->points[kind]->len;
    g_autofree UrPointMatch *matches = ur_import_match_points(plan, kind);
    const UrTablePoint **rows = g_new0(const UrTablePoint *, count);
    for (guint i = 0; i < count; i++) {
        const UrImportPoint *point = ur_import_point(plan, kind, i);
        rows[i] = point->is_placed ? &point->place : matches[i].row;
        if (!rows[i] && matches[i].base != NONE)
            rows[i] = row_at(plan->base_table->points[kind], matches[i].base);
    }
    return rows;
}
