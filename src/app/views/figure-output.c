#include "app/views/figure-output.h"

#include <glib/gi18n.h>

#include "app/notice.h"
#include "system/atomic-file.h"

static UrFigureExport last_used;

const UrFigureExport *ur_figure_output_settings(void)
{
    if (last_used.width_mm == 0) {
        size_t count;
        const UrFigurePreset *two_columns = &ur_figure_presets(&count)[1];
        last_used = (UrFigureExport){UR_FIGURE_PDF, two_columns->width_mm, two_columns->height_mm,
                                     .dpi = 300,    .font_pt = 8,          .titled = true};
    }
    return &last_used;
}

UrFigureOutput *ur_figure_output_new(const UrFigure *figure, const UrView *view,
                                     const UrFigureExport *settings)
{
    UrFigureOutput *output = g_new(UrFigureOutput, 1);
    *output = (UrFigureOutput){.figure = ur_figure_ref(figure), .settings = *settings};
    if (view)
        output->view = *view;
    return output;
}

void ur_figure_output_free(UrFigureOutput *output)
{
    ur_figure_unref(output->figure);
    g_free(output->path);
    g_bytes_unref(output->bytes);
    g_free(output);
}

static bool render(void *data, const UrProgress *progress, GError **error)
{
    UrFigureOutput *output = data;
    output->bytes = ur_figure_export_bytes(output->figure, &output->view, &output->settings, error);
    return output->bytes && ur_progress_step(progress, 1, NULL, error);
}

static void on_rendered(GtkWidget *owner, void *data, const GError *error)
{
    const UrFigureOutput *output = data;
    if (error) {
        ur_show_error(owner, _("Could Not Copy the Figure"), error);
        return;
    }
    const bool table = output->settings.format == UR_FIGURE_CSV;
    GdkContentProvider *offers[3] = {gdk_content_provider_new_for_bytes(
        ur_figure_format_mime_type(output->settings.format), output->bytes)};
    if (table) {
        offers[1] = gdk_content_provider_new_for_bytes("text/plain;charset=utf-8", output->bytes);
        offers[2] = gdk_content_provider_new_for_bytes("text/plain", output->bytes);
    }
    g_autoptr(GdkContentProvider) content = gdk_content_provider_new_union(offers, table ? 3 : 1);
    gdk_clipboard_set_content(gtk_widget_get_clipboard(owner), content);
    ur_toast(owner, "%s", table ? _("Data copied") : _("Figure copied"));
}

void ur_figure_output_copy(GtkWidget *owner, UrJobBar *bar, UrFigureOutput *output)
{
    if (bar)
        last_used = output->settings;
    ur_job_start(owner, bar, render, on_rendered, output, (GDestroyNotify)ur_figure_output_free);
}

static bool write_out(void *data, const UrProgress *progress, GError **error)
{
    const UrFigureOutput *output = data;
    return ur_progress_step(progress, 0, _("Drawing the figure"), error) &&
           render(data, progress, error) &&
           ur_write_file(output->path, g_bytes_get_data(output->bytes, NULL),
                         g_bytes_get_size(output->bytes), error);
}

static void on_written(GtkWidget *owner, void *data, const GError *error)
{
    const UrFigureOutput *output = data;
    if (error) {
        ur_show_error(owner, _("Could Not Export the Figure"), error);
        return;
    }
    GtkWindow *parent = gtk_window_get_transient_for(GTK_WINDOW(owner));
    g_autofree char *name = g_filename_display_basename(output->path);
    if (parent)
        ur_toast(GTK_WIDGET(parent), _("Exported “%s”"), name);
    gtk_window_destroy(GTK_WINDOW(owner));
}

void ur_figure_output_save(GtkWindow *owner, UrJobBar *bar, UrFigureOutput *output,
                           const char *path)
{
    last_used = output->settings;
    output->path = g_strdup(path);
    ur_job_start(GTK_WIDGET(owner), bar, write_out, on_written, output,
                 (GDestroyNotify)ur_figure_output_free);
}
