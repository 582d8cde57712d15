#include <glib/gi18n.h>

#include "calibrate/fitted-band.h"
#include "calibrate/tables.h"
#include "cli/commands.h"
#include "io/json-writer.h"
#include "io/scene-file.h"
#include "scene/parameter.h"
#include "scene/patterns.h"
#include "system/atomic-file.h"

static char *band;
static gboolean fits_directivity;

static const GOptionEntry options[] = {
    {"band", 0, 0, G_OPTION_ARG_STRING, &band,
     N_("Fit only between two frequencies, or in the widest band that is not poor"),
     N_("'LOW HIGH'|all|auto")},
    {"directivity", 0, 0, G_OPTION_ARG_NONE, &fits_directivity,
     N_("Also fit each loudspeaker’s aim and directivity, and keep them if they gain")},
    {NULL},
};

static bool set_band(UrScene *scene, GError **error)
{
    const bool is_auto = scene->calibration.narrows_band = g_str_equal(band, "auto");
    return ur_scene_set(scene, "calibration", "band", is_auto ? "all" : band, NULL, error) &&
           ur_scene_validate(scene, NULL, error);
}

static void add_score(JsonBuilder *json, const UrFitScore *score)
{
    ur_json_number(json, "matched_dr_before_db", score->before_db);
    ur_json_number(json, "matched_dr_source_only_db", score->source_only_db);
    ur_json_number(json, "matched_dr_db", score->after_db);
    ur_json_number(json, "colouration_db", score->colouration_db);
}

static void add_group(JsonBuilder *json, const char *name, const UrFitGroup *group)
{
    json_builder_begin_object(json_builder_set_member_name(json, name));
    ur_json_integer(json, "pairs", (gint64)group->count);
    add_score(json, &group->mean);
    ur_json_number(json, "explained", group->explained);
    json_builder_end_object(json);
}

static void add_test(JsonBuilder *json, const UrCalibration *calibration)
{
    const UrSplit *split = &calibration->split;
    g_autofree char *point = g_strdup_printf(
        "%s %zu", split->kind == UR_SPEAKER ? "speaker" : "microphone", split->index + 1);
    json_builder_begin_object(json_builder_set_member_name(json, "test"));
    ur_json_string(json, "point", split->is_distant_point ? point : NULL);
    ur_json_number(json, "distance_m", split->distance);
    ur_json_boolean(json, "too_near", calibration->is_test_too_near);
    json_builder_end_object(json);
}

static void add_rows(JsonBuilder *json, const GArray *rows)
{
    json_builder_begin_array(json_builder_set_member_name(json, "results"));
    for (size_t i = 0; i < rows->len; i++) {
        const UrFitRow *row = &g_array_index(rows, UrFitRow, i);
        json_builder_begin_object(json);
        ur_json_integer(json, "speaker", (gint64)row->speaker + 1);
        ur_json_integer(json, "microphone", (gint64)row->microphone + 1);
        ur_json_boolean(json, "held_out", row->group != UR_PAIRS_FITTED);
        add_score(json, &row->score);
        json_builder_end_object(json);
    }
    json_builder_end_array(json);
}

static void add_values(JsonBuilder *json, const char *name, const double *values, size_t count)
{
    if (count == 1) {
        ur_json_number(json, name, values[0]);
        return;
    }
    json_builder_begin_array(json_builder_set_member_name(json, name));
    for (size_t i = 0; i < count; i++)
        json_builder_add_double_value(json, values[i]);
    json_builder_end_array(json);
}

static void add_changes(JsonBuilder *json, const GArray *changes)
{
    json_builder_begin_array(json_builder_set_member_name(json, "changes"));
    for (size_t i = 0; i < changes->len; i++) {
        const UrChange *change = &g_array_index(changes, UrChange, i);
        json_builder_begin_object(json);
        ur_json_string(json, "quantity", change->quantity);
        ur_json_string(json, "subject", change->subject);
        ur_json_string(json, "unit", change->unit);
        add_values(json, "before", change->before, change->count);
        add_values(json, "after", change->after, change->count);
        ur_json_number(json, "change", change->change);
        json_builder_end_object(json);
    }
    json_builder_end_array(json);
}

static void add_band(JsonBuilder *json, const double hz[2])
{
    if (isnan(hz[0]))
        ur_json_string(json, "band_hz", NULL);
    else
        add_values(json, "band_hz", hz, 2);
}

static void add_directivity(JsonBuilder *json, const UrCalibration *calibration)
{
    const UrDirectivityTest *test = &calibration->directivity;
    json_builder_begin_object(json_builder_set_member_name(json, "directivity"));
    ur_json_boolean(json, "kept", test->is_kept);
    ur_json_number(json, "held_out_with_db", test->with_db);
    ur_json_number(json, "held_out_without_db", test->without_db);
    json_builder_begin_array(json_builder_set_member_name(json, "speakers"));
    for (size_t i = 0; i < calibration->scene->points.speaker_count; i++) {
        const UrTransducer found = ur_scene_transducer(calibration->scene, UR_SPEAKER, i);
        if (!test->is_kept || found.kind != UR_PATTERN_TWO_WAY)
            continue;
        json_builder_begin_object(json);
        ur_json_integer(json, "speaker", (gint64)i + 1);
        add_values(json, "aim", (double[]){found.aim.azimuth, found.aim.elevation}, 2);
        add_values(json, "directivity_db", found.directivity_db, UR_BAND_COUNT);
        json_builder_end_object(json);
    }
    json_builder_end_array(json);
    json_builder_end_object(json);
}

static void print_json(const UrCalibration *calibration, const char *backup)
{
    g_autoptr(JsonBuilder) json = json_builder_new();
    json_builder_begin_object(json);
    ur_json_boolean(json, "poor", calibration->is_poor);
    ur_json_string(json, "verdict", calibration->verdict);
    ur_json_strings(json, "notes", calibration->notes);
    add_band(json, calibration->scene->calibration.band);
    add_group(json, "fitted", &calibration->groups[UR_PAIRS_FITTED]);
    add_group(json, "held_out", &calibration->groups[UR_PAIRS_HELD_OUT]);
    add_test(json, calibration);
    if (calibration->directivity.is_tried)
        add_directivity(json, calibration);
    add_rows(json, calibration->rows);
    add_changes(json, calibration->changes);
    ur_json_string(json, "backup", backup);
    json_builder_end_object(json);
    g_autofree char *text = ur_json_to_text(json);
    ur_cli_print("%s", text);
}

/* Takes `cells`. */
static void print_table(char **cells, size_t columns)
{
    ur_cli_print_table((const char *const *)cells, g_strv_length(cells) / columns, columns);
    ur_cli_print("\n");
    g_strfreev(cells);
}

static void print_text(const UrCalibration *calibration)
{
    print_table(ur_change_cells(calibration), UR_CHANGE_COLUMNS);
    print_table(ur_fit_score_cells(calibration), UR_FIT_SCORE_COLUMNS);
    for (char **note = calibration->notes; *note; note++)
        ur_cli_print("%s\n", *note);
    if (!calibration->is_poor)
        ur_cli_print("%s\n", calibration->verdict);
}

static bool run(const UrInvocation *invocation, GError **error)
{
    if (band && !set_band(invocation->scene, error))
        return false;
    /* Better to learn now than after the fit that the result cannot be written. */
    g_autoptr(UrAtomicFile) probe = ur_atomic_file_new(invocation->output, error);
    if (!probe)
        return false;
    g_clear_pointer(&probe, ur_atomic_file_free);
    g_autoptr(UrCalibration) calibration =
        (fits_directivity ? ur_calibrate_directivity : ur_calibrate)(invocation->scene,
                                                                     invocation->progress, error);
    g_autofree char *backup = NULL;
    if (!calibration || !ur_scene_check_output(calibration->scene, invocation->output, error) ||
        !ur_back_up_file(invocation->output, &backup, error) ||
        !ur_scene_save(calibration->scene, invocation->output, error))
        return false;
    if (backup)
        ur_cli_warn(_("%s was there already, and is kept as %s."), invocation->output, backup);
    for (char **warning = calibration->warnings; *warning; warning++)
        ur_cli_warn("%s", *warning);
    if (invocation->json)
        print_json(calibration, backup);
    else
        print_text(calibration);
    if (calibration->is_poor)
        ur_cli_warn("%s", calibration->verdict);
    if (calibration->is_poor && !invocation->scene->calibration.narrows_band &&
        ur_narrow_fitted_band(invocation->scene))
        ur_cli_note("%s", _("To find the band, calibrate the same scene with --band auto."));
    return true;
}

const UrCommand ur_command_calibrate = {
    .name = "calibrate",
    .usage = "SCENE -o fitted.unroom",
    .summary = N_("Fit the room model to the scene’s recordings"),
    .details =
        N_("To keep values as they are, lock them: --set 'calibration.lock=walls speed'.\n"
           "The locks are walls, absorption, speakers, microphones, speed, latency,\n"
           "polarity and source. A poor fit is written too, with a warning; then try --band auto."),
    .takes = UR_TAKES_SCENE | UR_TAKES_OUTPUT | UR_TAKES_JSON,
    .min_operands = 1,
    .max_operands = 1,
    .options = options,
    .run = run,
};
