#include "app/acoustics/parameter-table.h"

#include <glib/gi18n.h>
#include <math.h>

#include "app/widgets.h"
#include "plot/quantity.h"

char *ur_doubts_help(unsigned doubts)
{
    g_autoptr(GString) text = g_string_new(NULL);
    for (int doubt = 0; doubt < UR_DOUBT_COUNT; doubt++)
        if (doubts & (1U << doubt))
            g_string_append_printf(text, "%s%s", text->len ? "\n" : "",
                                   _(ur_doubt_words[doubt].help));
    return text->len ? g_strdup(text->str) : NULL;
}

static GtkWidget *label_new(const char *text, float xalign, const char *style)
{
    GtkWidget *label = g_object_new(GTK_TYPE_LABEL, "label", text, "xalign", xalign, NULL);
    gtk_widget_add_css_class(label, style);
    return label;
}

/* Marks hang to the right, so that the digits of a column line up. */
static GtkWidget *cell_new(const char *text, const char *marks, const char *style, const char *help)
{
    GtkWidget *cell = g_object_new(GTK_TYPE_BOX, "halign", GTK_ALIGN_END, "spacing", 2,
                                   "tooltip-text", help, NULL);
    GtkWidget *mark = label_new(marks, 0, "warning");
    gtk_label_set_width_chars(GTK_LABEL(mark), 2);
    gtk_box_append(GTK_BOX(cell), label_new(text, 1, style));
    gtk_box_append(GTK_BOX(cell), mark);
    return cell;
}

static GtkWidget *value_cell_new(const UrBandParameters *band, UrQuantity quantity)
{
    g_autofree char *plain = ur_quantity_text(band, quantity);
    g_autofree char *text = ur_with_true_minus(plain);
    g_autofree char *marks = ur_doubt_marks(band->doubts[quantity]);
    g_autofree char *help = ur_doubts_help(band->doubts[quantity]);
    const bool is_unavailable = !help && isnan(band->values[quantity]);
    return cell_new(text, marks, "numeric", is_unavailable ? ur_unavailable_help() : help);
}

void ur_parameter_table_fill(GtkGrid *grid, const UrRoomParameters *parameters)
{
    ur_grid_clear(grid);
    for (int q = 0; q < UR_QUANTITY_COUNT; q++) {
        const UrQuantityWords *words = &ur_quantity_words[q];
        gtk_grid_attach(grid, cell_new(_(words->label), "", "heading", _(words->help)), q + 1, 0, 1,
                        1);
    }
    for (int row = 0; row <= (int)parameters->octave_count; row++) {
        const UrBandParameters *band = ur_room_parameters_row(parameters, (size_t)row);
        g_autofree char *name = ur_band_label(band);
        gtk_grid_attach(grid, label_new(name, 0, "heading"), 0, row + 1, 1, 1);
        for (int q = 0; q < UR_QUANTITY_COUNT; q++)
            gtk_grid_attach(grid, value_cell_new(band, q), q + 1, row + 1, 1, 1);
    }
}

static void add_legend_line(GtkGrid *grid, int row, const char *mark, const char *help)
{
    gtk_grid_attach(grid, g_object_new(GTK_TYPE_LABEL, "label", mark, "yalign", 0.0, NULL), 0, row,
                    1, 1);
    gtk_grid_attach(grid,
                    g_object_new(GTK_TYPE_LABEL, "label", help, "xalign", 0.0, "wrap", TRUE,
                                 "hexpand", TRUE, NULL),
                    1, row, 1, 1);
}

void ur_parameter_legend_fill(GtkGrid *grid)
{
    for (int doubt = 0; doubt < UR_DOUBT_COUNT; doubt++)
        add_legend_line(grid, doubt, ur_doubt_words[doubt].mark, _(ur_doubt_words[doubt].help));
    add_legend_line(grid, UR_DOUBT_COUNT, UR_UNAVAILABLE_MARK, ur_unavailable_help());
}
