#include "panes/report-tables.h"

#include "core/number.h"
#include "panes/parts.h"
#include "panes/published.h"
#include "room/sabine.h"
#include "scene/stages.h"
#include "system/notes.h"

enum { SCORE_COLUMNS = 7 };

static void put_table(UrDocument *document, const char *caption, GStrvBuilder *cells,
                      size_t columns, size_t text_columns)
{
    g_auto(GStrv) texts = g_strv_builder_end(cells);
    ur_document_table(document, (UrTable){caption, (const char *const *)texts,
                                          g_strv_length(texts) / columns, columns, text_columns});
}

/* Whether a value has a part in this scene's results. */
static bool matters(const UrParameter *parameter, const UrScene *scene)
{
    const unsigned stages = ur_stages_needed(scene, UR_STAGE_SCORE) | UR_STAGE_SWEET_SPOT;
    return ur_parameter_is_of_scene(parameter) && ur_parameter_feeds(parameter, scene, stages) &&
           !(parameter->kind == UR_VALUE_BANDS &&
             isnan(*(double *)ur_parameter_address(parameter, scene)));
}

static char *name_files(char *const *files)
{
    const guint count = files ? g_strv_length((char **)files) : 0;
    g_autofree char *first = count > 0 ? g_filename_display_basename(files[0]) : g_strdup("");
    if (count < 2)
        return g_steal_pointer(&first);
    return g_strdup_printf(ngettext("%s and %u more", "%s and %u more", count - 1), first,
                           count - 1);
}

static char *describe_value(const UrParameter *parameter, const UrScene *scene)
{
    const void *value = ur_parameter_address(parameter, scene);
    if (parameter->kind == UR_VALUE_PATHS)
        return name_files(*(char *const *const *)value);
    if (parameter->kind == UR_VALUE_CHOICE)
        return g_strdup(_(parameter->choices[*(const int *)value].label));
    if (parameter->kind == UR_VALUE_BOOLEAN)
        return g_strdup(*(const bool *)value ? _("yes") : _("no"));

    /* Calibration leaves far more digits than anyone reads. */
    g_autofree char *exact = ur_parameter_format(parameter, scene, NULL);
    g_auto(GStrv) words = g_strsplit(exact, " ", -1);
    if (g_strv_length(words) > 2 * UR_BAND_COUNT)
        return g_strdup_printf(ngettext("%u value", "%u values", g_strv_length(words)),
                               g_strv_length(words));
    GString *text = g_string_new(NULL);
    bool numeric = false;
    for (char **word = words; *word; word++) {
        double number;
        numeric = ur_number_parse(*word, &number);
        g_string_append_printf(text, "%s%s", text->len ? "  " : "",
                               numeric ? ur_quantity_significant(number, 5).text : *word);
    }
    if (numeric && parameter->unit)
        g_string_append_printf(text, "\u00a0%s", _(parameter->unit));
    return g_string_free(text, FALSE);
}

static void put_values(UrDocument *document, const UrScene *scene, bool of_stand_in)
{
    g_autoptr(GStrvBuilder) cells = g_strv_builder_new();
    g_strv_builder_add_many(cells, _("Setting"), _("Value"), _("Key in the scene file"), NULL);
    for (size_t p = 0; p < ur_parameter_count(); p++) {
        const UrParameter *parameter = ur_parameter_at(p);
        g_autofree char *value =
            matters(parameter, scene) && g_str_equal(parameter->section, "stand-in") == of_stand_in
                ? describe_value(parameter, scene)
                : NULL;
        if (value && *value) {
            g_strv_builder_add_many(cells, _(parameter->label), value, NULL);
            ur_note(cells, "%s.%s", parameter->section, parameter->key);
        }
    }
    put_table(document, of_stand_in ? _("The synthetic stand-in") : NULL, cells, 3, 3);
}

static void put_derived(UrDocument *document, const UrScene *scene)
{
    const double absorption = ur_scene_mean_absorption(scene);
    g_autofree char *derived = g_strdup_printf(
        _("From these follow a speed of sound of %s m/s, a mean absorption ā of %s, and by "
          "Sabine’s formula a reverberation time of %s."),
        ur_quantity_fixed(ur_scene_speed(scene), 2).text, ur_quantity(absorption, NULL).text,
        absorption > 0 ? ur_quantity(ur_sabine_t60(scene->room.size, absorption), "s").text : "∞");
    ur_document_paragraph(document, derived);
}

static void put_points(UrDocument *document, const UrScene *scene)
{
    g_autoptr(GStrvBuilder) cells = g_strv_builder_new();
    g_strv_builder_add_many(cells, _("Point"), "x (m)", "y (m)", "z (m)", NULL);
    for (UrPointKind kind = UR_SPEAKER; kind <= UR_MICROPHONE; kind++) {
        for (size_t n = 0; n < ur_scene_point_count(scene, kind); n++) {
            const UrPoint *point = ur_scene_point(scene, kind, n);
            g_autofree char *name = ur_point_name(scene, kind, n);
            ur_note(cells, kind == UR_SPEAKER ? _("Loudspeaker %s") : _("Microphone %s"), name);
            for (int axis = 0; axis < 3; axis++)
                g_strv_builder_add(cells, ur_quantity_fixed(point->position.axis[axis], 3).text);
        }
    }
    put_table(document, _("Positions"), cells, 4, 1);
}

static void put_measurements(UrDocument *document, const UrScene *scene)
{
    g_autoptr(GStrvBuilder) cells = g_strv_builder_new();
    g_strv_builder_add_many(cells, _("File"), _("Channel"), _("Loudspeaker"), _("Microphone"),
                            NULL);
    for (size_t m = 0; m < scene->recordings.count; m++) {
        const UrMeasurement *measurement = &scene->recordings.measurements[m];
        g_autofree char *files = name_files(measurement->files);
        g_strv_builder_add(cells, files);
        ur_note(cells, "%d", measurement->channel);
        ur_note(cells, "%d", measurement->speaker);
        ur_note(cells, "%d", measurement->microphone);
    }
    put_table(document, _("Measurements"), cells, 4, 1);
}

void ur_report_scene(UrDocument *document, const UrScene *scene)
{
    put_values(document, scene, false);
    put_derived(document, scene);
    put_points(document, scene);
    if (ur_scene_against(scene) == UR_AGAINST_SYNTHETIC)
        put_values(document, scene, true);
    if (scene->recordings.count > 0)
        put_measurements(document, scene);
}

static bool any_has(const UrScore *scores, size_t count, const UrScoreField *field)
{
    for (size_t n = 0; n < count; n++) {
        if (!isnan(ur_score_value(&scores[n], field)))
            return true;
    }
    return false;
}

/* Scores run down the page and rows across it. Published ones keep the paper's two decimals. */
static void put_scores(UrDocument *document, const char *caption, const UrScore *scores,
                       size_t count, const UrPublishedTable *published)
{
    g_autoptr(GStrvBuilder) cells = g_strv_builder_new();
    g_strv_builder_add(cells,
                       scores[0].speaker < 0 ? _("Microphone") : _("Loudspeaker → microphone"));
    for (size_t n = 0; n < count; n++) {
        const int speaker = scores[n].speaker + 1, microphone = scores[n].microphone + 1;
        if (microphone == 0)
            g_strv_builder_add(cells, _("Mean"));
        else if (speaker == 0)
            ur_note(cells, "%d", microphone);
        else if (published)
            ur_note(cells, "%d → %d (%s)", speaker, microphone, published->row_names[n]);
        else
            ur_note(cells, "%d → %d", speaker, microphone);
    }
    size_t field_count = 0;
    const UrScoreField *fields = ur_score_fields(&field_count);
    for (const UrScoreField *field = fields; field < fields + field_count; field++) {
        if (!any_has(scores, count, field))
            continue;
        ur_note(cells, "%s (%s)", _(field->label), field->unit);
        for (size_t n = 0; n < count; n++) {
            g_strv_builder_add(cells, ur_quantity_fixed(ur_score_value(&scores[n], field),
                                                        published ? 2 : field->decimals)
                                          .text);
        }
    }
    put_table(document, caption, cells, count + 1, 1);
}

void ur_report_scores(UrDocument *document, const UrResult *result)
{
    g_autoptr(GArray) scores = g_array_new(FALSE, FALSE, sizeof(UrScore));
    const UrScore mean = ur_score_mean(result->scores, result->row_count);
    g_array_append_vals(scores, result->scores, (guint)result->row_count);
    if (result->row_count > 1)
        g_array_append_val(scores, mean);
    const UrAgainst against = result->truth->against;
    const char *caption = against == UR_AGAINST_MEASURED ? _("Against measurements")
                          : against == UR_AGAINST_MODEL  ? _("Against the model itself")
                                                         : _("Against a synthetic stand-in");
    const size_t tables = (scores->len + SCORE_COLUMNS - 1) / SCORE_COLUMNS;
    for (size_t t = 0; t < tables; t++) {
        const size_t first = t * scores->len / tables, end = (t + 1) * scores->len / tables;
        put_scores(document, caption, &g_array_index(scores, UrScore, first), end - first, NULL);
    }

    size_t field_count = 0;
    const UrScoreField *fields = ur_score_fields(&field_count);
    for (const UrScoreField *field = fields; field < fields + field_count; field++) {
        g_autofree char *line = g_strdup_printf("%s: %s", _(field->label), _(field->help));
        if (any_has(result->scores, result->row_count, field))
            ur_document_small_print(document, line);
    }
}

void ur_report_published(UrDocument *document)
{
    size_t count = 0;
    const UrPublishedTable *tables = ur_published_tables(&count);
    ur_document_paragraph(document, ur_published_credit());
    for (size_t t = 0; t < count; t++)
        put_scores(document, _(tables[t].title), tables[t].rows, tables[t].row_count, &tables[t]);
}
