#include "batch/sweep.h"

#include <glib/gi18n.h>

#include "batch/variation.h"
#include "study/pipeline.h"
#include "study/verdict.h"
#include "system/csv-writer.h"

/* Combinations are numbered as they stand in the CSV. */
struct UrSweep {
    UrScene *scene;
    GPtrArray *variations;
    size_t count;
    GPtrArray *warnings;
    GString *headings;
    GPtrArray *rows; /* the text of each combination; NULL until it is scored */
    size_t finished;
};

static const UrVariation *variation_at(const UrSweep *sweep, size_t index)
{
    return g_ptr_array_index(sweep->variations, index);
}

/* How many combinations pass before a variation takes its next value. */
static size_t stride_of(const UrSweep *sweep, size_t index)
{
    size_t stride = 1;
    while (++index < sweep->variations->len)
        stride *= variation_at(sweep, index)->count;
    return stride;
}

static const char *value_in(const UrSweep *sweep, size_t combination, size_t index)
{
    const UrVariation *variation = variation_at(sweep, index);
    return variation->values[combination / stride_of(sweep, index) % variation->count];
}

static bool prefix_combination(const UrSweep *sweep, size_t combination, GError **error)
{
    g_autoptr(GString) values = g_string_new(NULL);
    for (size_t i = 0; i < sweep->variations->len; i++)
        g_string_append_printf(values, "%s%s=%s", i > 0 ? ", " : "", variation_at(sweep, i)->name,
                               value_in(sweep, combination, i));
    g_prefix_error(error, "%s: ", values->str);
    return false;
}

/* Shorthand keys such as t60 are set last, since they depend on the room's size and walls. */
static UrScene *scene_of(const UrSweep *sweep, size_t combination, GError **error)
{
    g_autoptr(UrScene) scene = ur_scene_copy(sweep->scene);
    for (int shorthands = 0; shorthands < 2; shorthands++) {
        for (size_t i = 0; i < sweep->variations->len; i++) {
            const UrVariation *variation = variation_at(sweep, i);
            if (ur_parameter_is_shorthand(variation->parameter) == shorthands &&
                !ur_scene_set(scene, variation->section.name, variation->parameter->key,
                              value_in(sweep, combination, i), NULL, error))
                return NULL;
        }
    }
    return g_steal_pointer(&scene);
}

static bool add_variation(UrSweep *sweep, const char *text, GError **error)
{
    g_autoptr(UrVariation) variation = ur_variation_parse(text, error);
    if (!variation)
        return false;
    for (size_t i = 0; i < sweep->variations->len; i++)
        if (g_str_equal(variation_at(sweep, i)->name, variation->name))
            return ur_fail(error, UR_ERROR_INVALID,
                           _("%s is varied twice; give all its values in one list"),
                           variation->name);
    sweep->count *= variation->count;
    g_ptr_array_add(sweep->variations, g_steal_pointer(&variation));
    return sweep->count <= UR_MAX_SWEEP_SCENES ||
           ur_fail(error, UR_ERROR_LIMIT, _("a sweep may have at most %d combinations of values"),
                   UR_MAX_SWEEP_SCENES);
}

static bool check_combination(const UrSweep *sweep, size_t combination, const char *output,
                              GError **error)
{
    g_autoptr(UrScene) scene = scene_of(sweep, combination, error);
    return (scene && ur_scene_validate(scene, NULL, error) &&
            (!output || ur_scene_check_output(scene, output, error))) ||
           prefix_combination(sweep, combination, error);
}

UrSweep *ur_sweep_new(const UrScene *scene, const char *const *variations, const char *output,
                      GError **error)
{
    g_autoptr(UrSweep) sweep = g_new(UrSweep, 1);
    *sweep = (UrSweep){ur_scene_copy(scene),
                       g_ptr_array_new_with_free_func((GDestroyNotify)ur_variation_free),
                       1,
                       g_ptr_array_new_with_free_func(g_free),
                       g_string_new(NULL),
                       g_ptr_array_new_with_free_func(g_free)};
    for (const char *const *text = variations; *text; text++)
        if (!add_variation(sweep, *text, error))
            return NULL;
    for (size_t combination = 0; combination < sweep->count; combination++)
        if (!check_combination(sweep, combination, output, error))
            return NULL;
    return g_steal_pointer(&sweep);
}

void ur_sweep_free(UrSweep *sweep)
{
    ur_scene_free(sweep->scene);
    g_ptr_array_unref(sweep->variations);
    g_ptr_array_unref(sweep->warnings);
    g_string_free(sweep->headings, TRUE);
    g_ptr_array_unref(sweep->rows);
    g_free(sweep);
}

const GPtrArray *ur_sweep_warnings(const UrSweep *sweep)
{
    return sweep->warnings;
}

/* The combination to compute at a step. The inversion's values change fastest, whatever their
 * place, so that each room is simulated once. */
static size_t combination_at(const UrSweep *sweep, size_t step)
{
    size_t combination = 0;
    for (int cheap = 1; cheap >= 0; cheap--) {
        for (size_t i = sweep->variations->len; i-- > 0;) {
            const UrVariation *variation = variation_at(sweep, i);
            if (g_str_equal(variation->section.group, "inversion") == cheap) {
                combination += step % variation->count * stride_of(sweep, i);
                step /= variation->count;
            }
        }
    }
    return combination;
}

/* Scripts count on the places of the older columns, so the listening scores, which lead the table
 * of fields, come after them. */
static const UrScoreField *field_in_column(size_t column)
{
    size_t count = 0, first = 0;
    const UrScoreField *fields = ur_score_fields(&count);
    while (fields[first].offset != offsetof(UrScore, matched_dr_db))
        first++;
    return column < count ? &fields[(first + column) % count] : NULL;
}

static void add_index(GString *csv, int index)
{
    ur_csv_number(csv, index < 0 ? NAN : index + 1.0);
}

static void add_headings(const UrSweep *sweep, bool means, GString *csv)
{
    for (size_t i = 0; i < sweep->variations->len; i++)
        ur_variation_add_headings(variation_at(sweep, i), csv);
    ur_csv_text(csv, "against");
    if (!means) {
        ur_csv_text(csv, "speaker");
        ur_csv_text(csv, "microphone");
    }
    for (size_t column = 0; field_in_column(column); column++)
        ur_csv_text(csv, field_in_column(column)->name);
    ur_csv_text(csv, "verdict");
    ur_csv_text(csv, "basis");
    if (!means)
        ur_csv_text(csv, "listener");
    ur_csv_end_row(csv);
}

static void add_row(const UrSweep *sweep, const UrResult *result, const UrScore *score, bool means,
                    GString *csv)
{
    for (size_t i = 0; i < sweep->variations->len; i++)
        ur_variation_add_fields(variation_at(sweep, i), result->scene, csv);
    ur_csv_text(csv, ur_against_word(result->truth->against));
    if (!means) {
        add_index(csv, score->speaker);
        add_index(csv, score->microphone);
    }
    for (size_t column = 0; field_in_column(column); column++)
        ur_csv_number(csv, ur_score_value(score, field_in_column(column)));
    const char *verdict = ur_verdict_word(ur_listening_verdict(score->listening.total));
    ur_csv_text(csv, verdict ? verdict : "");
    ur_csv_text(csv, result->row_count > 0 ? ur_basis_word(score->basis) : "");
    if (!means)
        add_index(csv, score->listener);
    ur_csv_end_row(csv);
}

/* A result with no rows still gets one, of empty scores, so that no combination goes missing. */
static char *rows_of(const UrSweep *sweep, const UrResult *result, bool means)
{
    GString *csv = g_string_new(NULL);
    const UrScore mean = ur_score_mean(result->scores, result->row_count);
    if (means || result->row_count == 0)
        add_row(sweep, result, &mean, means, csv);
    for (size_t row = 0; row < result->row_count && !means; row++)
        add_row(sweep, result, &result->scores[row], means, csv);
    return g_string_free(csv, FALSE);
}

static void keep_warnings(UrSweep *sweep, const UrResult *result)
{
    for (char **warning = result->warnings; *warning; warning++)
        if (!g_ptr_array_find_with_equal_func(sweep->warnings, *warning, g_str_equal, NULL))
            g_ptr_array_add(sweep->warnings, g_strdup(*warning));
}

/* The journal is only a safeguard, so a failure to write it does not stop the sweep. */
static void add_to_journal(FILE *journal, const char *text)
{
    if (journal && fputs(text, journal) >= 0)
        (void)fflush(journal);
}

bool ur_sweep_run(UrSweep *sweep, bool means, FILE *journal, const UrProgress *progress,
                  GError **error)
{
    g_assert(sweep->rows->len == 0);
    g_ptr_array_set_size(sweep->rows, (int)sweep->count);
    add_headings(sweep, means, sweep->headings);
    add_to_journal(journal, sweep->headings->str);
    g_autoptr(UrPipeline) pipeline = ur_pipeline_new();
    const UrProgress quiet = ur_progress_quiet(progress);
    for (; sweep->finished < sweep->count; sweep->finished++) {
        if (!ur_progress_step(progress, (double)sweep->finished / (double)sweep->count,
                              _("Scoring"), error))
            return false;
        const size_t combination = combination_at(sweep, sweep->finished);
        g_autoptr(UrScene) scene = scene_of(sweep, combination, error);
        g_autoptr(UrResult) result = scene ? ur_pipeline_run(pipeline, scene, &quiet, error) : NULL;
        if (!result)
            return prefix_combination(sweep, combination, error);
        sweep->rows->pdata[combination] = rows_of(sweep, result, means);
        add_to_journal(journal, sweep->rows->pdata[combination]);
        keep_warnings(sweep, result);
    }
    return true;
}

char *ur_sweep_csv(const UrSweep *sweep)
{
    GString *csv = g_string_new(sweep->headings->str);
    for (size_t combination = 0; combination < sweep->rows->len; combination++)
        if (sweep->rows->pdata[combination])
            g_string_append(csv, sweep->rows->pdata[combination]);
    return g_string_free(csv, FALSE);
}

size_t ur_sweep_finished(const UrSweep *sweep)
{
    return sweep->finished;
}

size_t ur_sweep_count(const UrSweep *sweep)
{
    return sweep->count;
}
