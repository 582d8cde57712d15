/* import: a scene from a set of recordings. */
#include <glib/gi18n.h>

#include "cli/commands.h"
#include "cli/importing.h"

static void print_pairs(const UrScene *scene)
{
    const char *const headings[] = {_("file"), _("channel"), _("shots"), _("loudspeaker"),
                                    _("microphone")};
    g_autoptr(GPtrArray) cells = g_ptr_array_new_with_free_func(g_free);
    for (size_t i = 0; i < G_N_ELEMENTS(headings); i++)
        g_ptr_array_add(cells, g_strdup(headings[i]));
    for (size_t i = 0; i < scene->recordings.count; i++) {
        const UrMeasurement *measurement = &scene->recordings.measurements[i];
        const int numbers[] = {measurement->channel, (int)g_strv_length(measurement->files),
                               measurement->speaker, measurement->microphone};
        g_ptr_array_add(cells, g_filename_display_basename(measurement->files[0]));
        for (size_t n = 0; n < G_N_ELEMENTS(numbers); n++)
            g_ptr_array_add(cells, g_strdup_printf("%d", numbers[n]));
    }
    ur_cli_print_table((const char *const *)cells->pdata, scene->recordings.count + 1,
                       G_N_ELEMENTS(headings));
}

static void offer_curves(const UrFoundCurves *curves)
{
    g_autofree char *calibrations = ur_found_curves_names(curves, UR_CURVE_MICROPHONE);
    g_autofree char *targets = ur_found_curves_names(curves, UR_CURVE_TARGET);
    if (calibrations)
        ur_cli_print(_("Microphone calibration, which “correct” can use: %s.\n"), calibrations);
    if (targets)
        ur_cli_print(_("Target curve, which “correct” can use: %s.\n"), targets);
}

static bool import(const UrInvocation *invocation, GError **error)
{
    g_autoptr(UrImported) imported = ur_cli_import(invocation, ur_cli_import_overrides(), error);
    g_autofree char *backup = NULL;
    if (!imported || !ur_cli_save_imported(imported->scene, invocation->output, &backup, error))
        return false;
    print_pairs(imported->scene);
    ur_cli_print("\n");
    ur_cli_report_import(imported, backup);
    offer_curves(&imported->curves);
    ur_cli_print("%s\n", _("For filters to listen through, run “unroom-cli correct” with the same "
                           "arguments."));
    return true;
}

const UrCommand ur_command_import = {
    .name = "import",
    .usage = "FILE|FOLDER… -o room.unroom",
    .summary = N_("Write a scene for a set of measured responses"),
    .details =
        N_("Names such as rir_3_2.wav or src1_mic2.wav, and the channels of a file, say which "
           "pair\neach response belongs to. Tables of positions (.csv, .txt) among the files "
           "are read too.\nTo score a fit at new positions, import their recordings with --scene "
           "fitted.unroom."),
    .takes = UR_TAKES_OUTPUT,
    .min_operands = 1,
    .max_operands = G_MAXSIZE,
    .shared_options = ur_cli_import_options,
    .run = import,
};
