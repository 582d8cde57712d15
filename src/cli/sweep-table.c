#include "cli/sweep-table.h"

#include <glib/gi18n.h>
#include <math.h>

#include "cli/command.h"
#include "import/deconvolved.h"
#include "wording/parameters.h"
#include "wording/sweeps.h"

static bool has_figure(const GPtrArray *files, int band)
{
    for (guint i = 0; i < files->len; i++) {
        const UrDeconvolvedFile *file = files->pdata[i];
        g_autofree char *percent = ur_distortion_text(file->distortion[band]);
        if (percent)
            return true;
    }
    return false;
}

void ur_cli_print_sweeps(const GPtrArray *files)
{
    if (files->len == 0)
        return;
    g_autoptr(GPtrArray) cells = g_ptr_array_new_with_free_func(g_free);
    g_ptr_array_add(cells, g_strdup(_("response")));
    g_ptr_array_add(cells, g_strdup(_("over noise (dB)")));
    int bands[UR_BAND_COUNT];
    size_t count = 0;
    for (int band = 0; band < UR_BAND_COUNT; band++) {
        if (!has_figure(files, band))
            continue;
        const UrBandParameters octave = {(int)lround(ur_band_centre_hz(band))};
        g_autofree char *label = ur_band_label(&octave);
        /* Translators: the first of a table's columns of octaves, such as "63 Hz". */
        g_ptr_array_add(cells, count == 0 ? g_strdup_printf(_("distortion (%%) at %s"), label)
                                          : g_strdup(label));
        bands[count++] = band;
    }
    for (guint i = 0; i < files->len; i++) {
        const UrDeconvolvedFile *file = files->pdata[i];
        g_ptr_array_add(cells, g_strdup(file->name));
        g_ptr_array_add(cells, g_strdup_printf("%.0f", file->peak_to_noise_db));
        for (size_t n = 0; n < count; n++) {
            char *percent = ur_distortion_text(file->distortion[bands[n]]);
            g_ptr_array_add(cells, percent ? percent : g_strdup(UR_UNAVAILABLE_MARK));
        }
    }
    ur_cli_print_table((const char *const *)cells->pdata, files->len + 1, count + 2);
    ur_cli_print("\n");
}
