#include "app/dialogs/file-row.h"

#include <glib/gi18n.h>

#include "app/chooser.h"
#include "app/widgets.h"

struct _UrFileRow {
    AdwActionRow parent;
    char *path, *save_name;
};

G_DEFINE_FINAL_TYPE(UrFileRow, ur_file_row, ADW_TYPE_ACTION_ROW)

static guint chosen_signal;

void ur_file_row_ask_to_save(UrFileRow *self, const char *name)
{
    g_free(self->save_name);
    self->save_name = g_strdup(name);
}

const char *ur_file_row_path(UrFileRow *self)
{
    return self->path;
}

void ur_file_row_set_path(UrFileRow *self, const char *path)
{
    g_free(self->path);
    self->path = g_strdup(path);
    g_autofree char *name = g_filename_display_basename(path);
    g_autofree char *whole = g_filename_display_name(path);
    g_autofree char *markup = g_markup_escape_text(name, -1);
    adw_action_row_set_subtitle(ADW_ACTION_ROW(self), markup);
    gtk_widget_set_tooltip_text(GTK_WIDGET(self), whole);
    g_signal_emit(self, chosen_signal, 0);
}

static void take_path(GtkWidget *owner, const char *const *paths)
{
    ur_file_row_set_path(UR_FILE_ROW(owner), paths[0]);
}

static void choose(UrFileRow *self)
{
    const UrChooser chooser = {
        .what = self->save_name ? UR_CHOOSE_SAVE : UR_CHOOSE_FILE,
        .title = adw_preferences_row_get_title(ADW_PREFERENCES_ROW(self)),
        .filter_name = _("Audio files"),
        .suffixes = self->save_name ? "wav" : UR_AUDIO_SUFFIXES,
        .name = self->save_name,
        .near = self->path,
    };
    ur_choose(GTK_WIDGET(self), &chooser, take_path);
}

static void ur_file_row_finalize(GObject *object)
{
    g_free(UR_FILE_ROW(object)->path);
    g_free(UR_FILE_ROW(object)->save_name);
    G_OBJECT_CLASS(ur_file_row_parent_class)->finalize(object);
}

static void ur_file_row_class_init(UrFileRowClass *class)
{
    G_OBJECT_CLASS(class)->finalize = ur_file_row_finalize;
    chosen_signal = ur_signal_new("chosen", UR_TYPE_FILE_ROW);
    GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);
    ur_set_template(widget, "file-row");
    UR_BIND_CALLBACKS(widget, choose);
}

static void ur_file_row_init(UrFileRow *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}
