#include "app/chooser.h"

#include <glib/gi18n.h>

#include "app/notice.h"

typedef struct {
    GtkFileChooserNative *dialog;
    GtkWidget *owner;
    UrChosen chosen;
} Request;

static char *last_folder;

static void close_request(Request *request)
{
    g_signal_handlers_disconnect_by_data(request->owner, request);
    gtk_native_dialog_destroy(GTK_NATIVE_DIALOG(request->dialog));
    g_object_unref(request->dialog);
    g_object_unref(request->owner);
    g_free(request);
}

static char **chosen_paths(GtkFileChooser *dialog)
{
    g_autoptr(GListModel) files = gtk_file_chooser_get_files(dialog);
    g_autoptr(GStrvBuilder) paths = g_strv_builder_new();
    for (guint n = 0; n < g_list_model_get_n_items(files); n++) {
        g_autoptr(GFile) file = g_list_model_get_item(files, n);
        if (g_file_peek_path(file))
            g_strv_builder_add(paths, g_file_peek_path(file));
    }
    return g_strv_builder_end(paths);
}

static void on_response(Request *request, int response)
{
    g_autoptr(GtkWidget) owner = g_object_ref(request->owner);
    const UrChosen chosen = request->chosen;
    g_auto(GStrv) paths = NULL;
    if (response == GTK_RESPONSE_ACCEPT)
        paths = chosen_paths(GTK_FILE_CHOOSER(request->dialog));
    close_request(request);

    if (paths && paths[0]) {
        g_free(last_folder);
        last_folder = g_path_get_dirname(paths[0]);
        chosen(owner, (const char *const *)paths);
    } else if (paths) {
        ur_toast(owner, _("Only files on this computer can be used."));
    }
}

static void add_filters(GtkFileChooser *dialog, const UrChooser *chooser)
{
    g_autoptr(GtkFileFilter) some = gtk_file_filter_new();
    gtk_file_filter_set_name(some, chooser->filter_name);
    g_auto(GStrv) suffixes = g_strsplit(chooser->suffixes, " ", -1);
    for (char **suffix = suffixes; *suffix; suffix++)
        gtk_file_filter_add_suffix(some, *suffix);
    gtk_file_chooser_add_filter(dialog, some);

    g_autoptr(GtkFileFilter) all = gtk_file_filter_new();
    gtk_file_filter_set_name(all, _("All files"));
    gtk_file_filter_add_pattern(all, "*");
    gtk_file_chooser_add_filter(dialog, all);
}

static void start_near(GtkFileChooser *dialog, const char *near)
{
    g_autofree char *path = near ? g_path_get_dirname(near) : g_strdup(last_folder);
    if (!path || !g_file_test(path, G_FILE_TEST_IS_DIR))
        return;
    g_autoptr(GFile) folder = g_file_new_for_path(path);
    gtk_file_chooser_set_current_folder(dialog, folder, NULL);
}

void ur_choose(GtkWidget *owner, const UrChooser *chooser, UrChosen chosen)
{
    static const GtkFileChooserAction actions[] = {
        [UR_CHOOSE_FILE] = GTK_FILE_CHOOSER_ACTION_OPEN,
        [UR_CHOOSE_FILES] = GTK_FILE_CHOOSER_ACTION_OPEN,
        [UR_CHOOSE_FOLDER] = GTK_FILE_CHOOSER_ACTION_SELECT_FOLDER,
        [UR_CHOOSE_SAVE] = GTK_FILE_CHOOSER_ACTION_SAVE,
    };
    Request *request = g_new(Request, 1);
    request->owner = g_object_ref(owner);
    request->chosen = chosen;
    request->dialog = gtk_file_chooser_native_new(
        chooser->title, GTK_WINDOW(gtk_widget_get_root(owner)), actions[chooser->what], NULL, NULL);

    GtkFileChooser *dialog = GTK_FILE_CHOOSER(request->dialog);
    gtk_file_chooser_set_select_multiple(dialog, chooser->what == UR_CHOOSE_FILES);
    if (chooser->filter_name)
        add_filters(dialog, chooser);
    start_near(dialog, chooser->near);
    if (chooser->what == UR_CHOOSE_SAVE && chooser->name)
        gtk_file_chooser_set_current_name(dialog, chooser->name);

    g_signal_connect_swapped(dialog, "response", G_CALLBACK(on_response), request);
    g_signal_connect_swapped(owner, "unrealize", G_CALLBACK(close_request), request);
    gtk_native_dialog_set_modal(GTK_NATIVE_DIALOG(dialog), TRUE);
    gtk_native_dialog_show(GTK_NATIVE_DIALOG(dialog));
}

static gboolean on_drop(GtkEventController *target, const GValue *value, double x, double y,
                        UrChosen chosen)
{
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    for (const GSList *file = g_value_get_boxed(value); file; file = file->next)
        if (g_file_peek_path(file->data))
            g_strv_builder_add(builder, g_file_peek_path(file->data));
    g_auto(GStrv) paths = g_strv_builder_end(builder);
    if (paths[0])
        chosen(gtk_event_controller_get_widget(target), (const char *const *)paths);
    return paths[0] != NULL;
}

void ur_accept_drops(GtkWidget *owner, UrChosen chosen)
{
    GtkDropTarget *target = gtk_drop_target_new(GDK_TYPE_FILE_LIST, GDK_ACTION_COPY);
    g_signal_connect(target, "drop", G_CALLBACK(on_drop), chosen);
    gtk_widget_add_controller(owner, GTK_EVENT_CONTROLLER(target));
}
