#include "app/documents/document.h"

#include <glib/gi18n.h>

#include "app/chooser.h"
#include "app/documents/examples.h"
#include "app/documents/naming.h"
#include "app/documents/recovery.h"
#include "app/documents/saving.h"
#include "app/job.h"
#include "app/measure/import-dialog.h"
#include "app/measure/locate-prompt.h"
#include "app/notice.h"
#include "app/state.h"
#include "app/tools.h"
#include "io/scene-file.h"

#define TABLE_SUFFIXES "csv tsv txt"

typedef struct {
    char *path;
    UrScene *scene;
    UrScene *replaced; /* the window's scene when the read began */
} Load;

static void free_load(void *data)
{
    Load *load = data;
    g_clear_pointer(&load->scene, ur_scene_free);
    ur_scene_free(load->replaced);
    g_free(load->path);
    g_free(load);
}

static bool read_scene(void *data, const UrProgress *progress, GError **error)
{
    Load *load = data;
    load->scene = ur_scene_load(load->path, NULL, error);
    if (load->scene)
        ur_recent_add(load->path);
    return load->scene != NULL;
}

static void replace_scene(UrWindow *window, const UrScene *scene, const char *path)
{
    ur_tools_cancel(window);
    ur_session_load(ur_window_session(window), scene, path);
}

static void open_file(UrWindow *window, const char *path);

static void on_read(GtkWidget *owner, void *data, const GError *error)
{
    UrWindow *window = UR_WINDOW(owner);
    UrSession *session = ur_window_session(window);
    const Load *load = data;
    if (error) {
        ur_show_error(owner, _("Could Not Open the Scene"), error);
    } else if (ur_is_saving(window) || !ur_scene_equal(load->replaced, ur_session_scene(session))) {
        /* An edit made during the read would be lost, and a save that ended later would tie the
         * new scene to the old one's file. */
        open_file(window, load->path);
    } else {
        replace_scene(window, load->scene, load->path);
        ur_locate_prompt_present(GTK_WINDOW(window), session);
    }
}

static void load_file(UrWindow *window, void *path)
{
    Load *load = g_new0(Load, 1);
    load->path = g_canonicalize_filename(path, NULL);
    load->replaced = ur_scene_copy(ur_session_scene(ur_window_session(window)));
    ur_job_start(GTK_WIDGET(window), NULL, read_scene, on_read, load, free_load);
}

static void open_file(UrWindow *window, const char *path)
{
    ur_guard_unsaved(window, load_file, g_strdup(path), g_free);
}

static void load_example(UrWindow *window, void *name)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(UrScene) scene = ur_example_load(name, &error);
    if (scene)
        replace_scene(window, scene, NULL);
    else
        ur_show_error(GTK_WIDGET(window), _("Could Not Open the Scene"), error);
}

typedef struct {
    UrScene *scene;
    GtkWindow *dialog; /* weak */
} Import;

static void free_import(void *data)
{
    Import *import = data;
    ur_scene_free(import->scene);
    g_clear_weak_pointer(&import->dialog);
    g_free(import);
}

static void finish_import(UrWindow *window, GtkWindow *dialog)
{
    const size_t count = ur_session_scene(ur_window_session(window))->recordings.count;
    ur_toast(GTK_WIDGET(window), ngettext("Imported %zu pair", "Imported %zu pairs", count), count);
    if (dialog)
        gtk_window_close(dialog);
}

static void load_import(UrWindow *window, void *data)
{
    const Import *import = data;
    replace_scene(window, import->scene, NULL);
    ur_session_set_saved(ur_window_session(window), NULL, NULL);
    finish_import(window, import->dialog);
}

void ur_document_import(GtkWindow *dialog, const UrScene *scene, bool builds_on_open_scene)
{
    GtkWindow *parent = dialog;
    while (!UR_IS_WINDOW(parent))
        parent = gtk_window_get_transient_for(parent);
    UrWindow *window = UR_WINDOW(parent);
    UrSession *session = ur_window_session(window);
    if (builds_on_open_scene && ur_session_scene(session)->recordings.count == 0) {
        ur_session_commit(session, scene, NULL);
        finish_import(window, dialog);
        return;
    }
    Import *import = g_new0(Import, 1);
    import->scene = ur_scene_copy(scene);
    g_set_weak_pointer(&import->dialog, dialog);
    ur_guard_unsaved(window, load_import, import, free_import);
}

static bool could_be_scene(const char *path)
{
    return !ur_has_suffix(path, UR_AUDIO_SUFFIXES " " TABLE_SUFFIXES) &&
           !g_file_test(path, G_FILE_TEST_IS_DIR);
}

const char *ur_scene_among(const char *const *paths)
{
    for (const char *const *path = paths; *path; path++)
        if (ur_has_suffix(*path, UR_SCENE_SUFFIX))
            return *path;
    return paths[0] && !paths[1] && could_be_scene(paths[0]) ? paths[0] : NULL;
}

void ur_document_open(UrWindow *window, const char *const *paths)
{
    const char *scene = ur_scene_among(paths);
    if (!scene) {
        ur_import_dialog_present(GTK_WINDOW(window), ur_window_session(window), paths);
        return;
    }
    if (paths[1])
        ur_toast(GTK_WIDGET(window), _("A scene opens alone, so the other files were left out."));
    open_file(window, scene);
}

static void on_chosen(GtkWidget *owner, const char *const *paths)
{
    ur_document_open(UR_WINDOW(owner), paths);
}

static void on_new(GSimpleAction *action, GVariant *target, void *window)
{
    ur_guard_unsaved(window, load_example, g_strdup(UR_NEW_SCENE), g_free);
}

static void on_open(GSimpleAction *action, GVariant *target, void *window)
{
    const UrChooser chooser = {UR_CHOOSE_FILES, _("Open a Scene or Recordings"),
                               _("Scenes and recordings"), UR_SCENE_SUFFIX " " UR_AUDIO_SUFFIXES,
                               .near = ur_session_path(ur_window_session(window))};
    ur_choose(window, &chooser, on_chosen);
}

static void on_open_recent(GSimpleAction *action, GVariant *path, void *window)
{
    open_file(window, g_variant_get_bytestring(path));
}

static void on_open_example(GSimpleAction *action, GVariant *name, void *window)
{
    ur_guard_unsaved(window, load_example, g_variant_dup_string(name, NULL), g_free);
}

static void on_save(GSimpleAction *action, GVariant *target, void *window)
{
    /* What has just been typed belongs in the file. */
    GtkWidget *focus = gtk_window_get_focus(window);
    if (GTK_IS_TEXT(focus))
        g_signal_emit_by_name(focus, "activate");
    ur_save(window, g_str_equal(g_action_get_name(G_ACTION(action)), "save-as"));
}

static gboolean destroy_window(void *window)
{
    gtk_window_destroy(window);
    return G_SOURCE_REMOVE;
}

/* Not at once: the dialog that asked is still handling its click, and points at the window. */
static void close_window(UrWindow *window, void *data)
{
    g_idle_add_full(G_PRIORITY_DEFAULT, destroy_window, g_object_ref(window), g_object_unref);
}

static gboolean on_close_request(UrWindow *window)
{
    ur_guard_unsaved(window, close_window, NULL, NULL);
    return GDK_EVENT_STOP;
}

static gboolean on_drop(UrWindow *window, const GValue *value)
{
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    for (const GSList *file = g_value_get_boxed(value); file; file = file->next)
        if (g_file_peek_path(file->data))
            g_strv_builder_add(builder, g_file_peek_path(file->data));
    g_auto(GStrv) paths = g_strv_builder_end(builder);
    if (paths[0])
        ur_document_open(window, (const char *const *)paths);
    return paths[0] != NULL;
}

static void list_recent(GMenu *menu)
{
    g_menu_remove_all(menu);
    g_auto(GStrv) paths = ur_recent_scenes();
    for (char **path = paths; *path; path++) {
        g_autofree char *name = g_filename_display_basename(*path);
        g_autofree char *parent = g_path_get_dirname(*path);
        g_autofree char *folder = g_filename_display_basename(parent);
        g_autoptr(GString) label = g_string_new(NULL);
        g_string_printf(label, "%s — %s", name, folder);
        g_string_replace(label, "_", "__", 0); /* or it would mark a mnemonic */
        g_autoptr(GMenuItem) item = g_menu_item_new(label->str, NULL);
        g_menu_item_set_action_and_target_value(item, "win.open-recent",
                                                g_variant_new_bytestring(*path));
        g_menu_append_item(menu, item);
    }
}

static void on_menu_opens(GtkMenuButton *button, void *recent)
{
    list_recent(recent);
}

void ur_document_attach(UrWindow *window, GtkMenuButton *button, GMenu *recent)
{
    static const GActionEntry actions[] = {
        {"new", on_new},
        {"open", on_open},
        {"open-recent", on_open_recent, "ay"},
        {"open-example", on_open_example, "s"},
        {"save", on_save},
        {"save-as", on_save},
    };
    g_action_map_add_action_entries(G_ACTION_MAP(window), actions, G_N_ELEMENTS(actions), window);
    gtk_menu_button_set_create_popup_func(button, on_menu_opens, g_object_ref(recent),
                                          g_object_unref);
    g_signal_connect(window, "close-request", G_CALLBACK(on_close_request), NULL);

    GtkDropTarget *target = gtk_drop_target_new(GDK_TYPE_FILE_LIST, GDK_ACTION_COPY);
    g_signal_connect_swapped(target, "drop", G_CALLBACK(on_drop), window);
    gtk_widget_add_controller(GTK_WIDGET(window), GTK_EVENT_CONTROLLER(target));
    ur_recovery_watch(GTK_WINDOW(window), ur_window_session(window));
}
