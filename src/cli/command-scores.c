/* evaluate and optimise: the scores of a scene, as it is or at its best. */
#include <glib/gi18n.h>

#include "cli/commands.h"
#include "io/scene-file.h"
#include "scene/parameter.h"
#include "study/optimise.h"

enum { ROWS_IN_TABLE = 6 };

static void add_fields(JsonBuilder *json, const UrScore *score)
{
    size_t count = 0;
    const UrScoreField *fields = ur_score_fields(&count);
    for (size_t f = 0; f < count; f++)
        ur_json_number(json, fields[f].name, ur_score_value(score, &fields[f]));
}

static void add_row(JsonBuilder *json, const UrScore *score)
{
    json_builder_begin_object(json);
    if (score->speaker < 0)
        ur_json_string(json, "speaker", NULL);
    else
        ur_json_integer(json, "speaker", score->speaker + 1);
    ur_json_integer(json, "microphone", score->microphone + 1);
    add_fields(json, score);
    json_builder_end_object(json);
}

static void print_json(const UrResult *result)
{
    const UrScene *scene = result->scene;
    g_autoptr(JsonBuilder) json = json_builder_begin_object(json_builder_new());
    ur_json_string(json, "against", ur_against_word(result->truth->against));
    g_autofree char *method = ur_scene_get(scene, "inversion", "method");
    g_autofree char *mode = ur_scene_get(scene, "inversion", "mode");
    ur_json_string(json, "method", method);
    ur_json_string(json, "mode", mode);
    ur_json_number(json, "beta", scene->design.beta);
    ur_json_number(json, "delay_s", scene->design.delay);
    ur_json_number(json, "tau_s",
                   scene->design.method == UR_METHOD_WINDOWED ? scene->design.tau : NAN);
    ur_json_number(json, "latency_s",
                   result->truth->recordings ? result->truth->recordings->latency : NAN);
    json_builder_begin_array(json_builder_set_member_name(json, "results"));
    for (size_t row = 0; row < result->row_count; row++)
        add_row(json, &result->scores[row]);
    json_builder_end_array(json);
    json_builder_begin_object(json_builder_set_member_name(json, "mean"));
    const UrScore mean = ur_score_mean(result->scores, result->row_count);
    add_fields(json, &mean);
    json_builder_end_object(json);
    ur_json_strings(json, "warnings", result->warnings);
    ur_cli_print_json(json);
}

static char *row_title(const UrScore *score)
{
    if (score->microphone < 0)
        return g_strdup(_("Mean"));
    if (score->speaker < 0)
        return g_strdup_printf(_("Microphone %d"), score->microphone + 1);
    return g_strdup_printf("%d → %d", score->speaker + 1, score->microphone + 1);
}

/* Scores run down the page and rows across it, as there are more scores than a line holds. */
static void print_rows(const UrScore *scores, size_t count, bool is_matrix)
{
    size_t field_count = 0;
    const UrScoreField *fields = ur_score_fields(&field_count);
    g_autoptr(GPtrArray) cells = g_ptr_array_new_with_free_func(g_free);
    g_ptr_array_add(cells, g_strdup(is_matrix ? "" : _("Loudspeaker → microphone")));
    for (size_t row = 0; row < count; row++)
        g_ptr_array_add(cells, row_title(&scores[row]));
    for (const UrScoreField *field = fields; field < fields + field_count; field++) {
        if (!is_matrix && field->offset == offsetof(UrScore, separation_db))
            continue;
        g_ptr_array_add(cells, g_strdup_printf("%s, %s", _(field->label), field->unit));
        for (size_t row = 0; row < count; row++) {
            const double value = ur_score_value(&scores[row], field);
            const UrNumberText number = ur_number_fixed(value, field->decimals);
            g_ptr_array_add(cells, g_strdup(isnan(value) ? "–" : number.text));
        }
    }
    ur_cli_print("\n");
    ur_cli_print_table((const char *const *)cells->pdata, cells->len / (count + 1), count + 1);
}

static void print_table(const UrResult *result)
{
    const UrAgainst against = result->truth->against;
    ur_cli_print("%s\n", against == UR_AGAINST_MEASURED ? _("Scored against measurements.")
                         : against == UR_AGAINST_MODEL
                             ? _("Scored against the model itself, not a real room.")
                             : _("Scored against a synthetic stand-in, not a real room."));
    const UrRecordings *recordings = result->truth->recordings;
    if (recordings && !isnan(recordings->latency))
        ur_cli_print(_("A latency of %s ms was removed from all of them.\n"),
                     ur_number_fixed(1000 * recordings->latency, 3).text);
    g_autoptr(GArray) rows = g_array_new(FALSE, FALSE, sizeof(UrScore));
    g_array_append_vals(rows, result->scores, (guint)result->row_count);
    const UrScore mean = ur_score_mean(result->scores, result->row_count);
    if (result->row_count > 1)
        g_array_append_val(rows, mean);
    for (size_t first = 0; first < rows->len; first += ROWS_IN_TABLE)
        print_rows(&g_array_index(rows, UrScore, first), MIN(ROWS_IN_TABLE, rows->len - first),
                   result->scene->design.mode == UR_MODE_MATRIX);
}

static bool print_scores(UrPipeline *pipeline, const UrScene *scene, const UrInvocation *invocation,
                         GError **error)
{
    g_autoptr(UrResult) result = ur_pipeline_run(pipeline, scene, invocation->progress, error);
    if (!result)
        return false;
    ur_cli_warn_all(result->warnings);
    if (result->row_count == 0)
        return ur_fail(error, UR_ERROR_INVALID,
                       _("no microphone was measured from every loudspeaker; try --set "
                         "inversion.mode=scalar"));
    if (invocation->json)
        print_json(result);
    else
        print_table(result);
    return true;
}

static bool evaluate(const UrInvocation *invocation, GError **error)
{
    g_autoptr(UrPipeline) pipeline = ur_pipeline_new();
    return print_scores(pipeline, invocation->scene, invocation, error);
}

static bool optimise(const UrInvocation *invocation, GError **error)
{
    g_autoptr(UrPipeline) pipeline = ur_pipeline_new();
    g_autoptr(UrScene) best = ur_optimise(pipeline, invocation->scene, invocation->progress, error);
    if (!best || (invocation->output && !ur_scene_save(best, invocation->output, error)))
        return false;
    if (!invocation->json) {
        g_autofree char *tau = ur_scene_get(best, "inversion", "tau");
        ur_cli_print("beta = %s\n", ur_number_exact(best->design.beta).text);
        if (best->design.method == UR_METHOD_WINDOWED)
            ur_cli_print("tau = %s\n", tau);
        ur_cli_print("\n");
    }
    return print_scores(pipeline, best, invocation, error);
}

const UrCommand ur_command_evaluate = {
    .name = "evaluate",
    .usage = "SCENE [--json]",
    .summary = N_("Score the filters against measurements or a synthetic stand-in"),
    .takes = UR_TAKES_SCENE | UR_TAKES_JSON,
    .min_operands = 1,
    .max_operands = 1,
    .run = evaluate,
};

const UrCommand ur_command_optimise = {
    .name = "optimise",
    .usage = "SCENE [-o best.unroom] [--json]",
    .summary = N_("Find the β and τ with the best matched DR"),
    .takes = UR_TAKES_SCENE | UR_TAKES_OPTIONAL_OUTPUT | UR_TAKES_JSON,
    .min_operands = 1,
    .max_operands = 1,
    .run = optimise,
};
