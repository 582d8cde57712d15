#include "app/documents/recovery.h"

#include <adwaita.h>
#include <glib/gi18n.h>

#include "app/documents/draft.h"
#include "app/documents/naming.h"
#include "app/job.h"
#include "app/notice.h"

#define KEEPER_KEY "ur-draft-keeper"

enum { DRAFT_DELAY_MS = 1000 };

typedef struct {
    GtkWidget *window; /* NULL once it has closed */
    UrSession *session;
    UrDraft *draft;
    guint timer;
    bool behind, warned;
    UrScene *writing; /* while a job has the draft; with `path`, what it writes */
    char *path;
} Keeper;

static void follow(Keeper *keeper);

static bool write_draft(void *data, const UrProgress *progress, GError **error)
{
    const Keeper *keeper = data;
    return ur_draft_write(keeper->draft, keeper->writing, keeper->path, error);
}

static void on_written(GtkWidget *window, void *data, const GError *error)
{
    Keeper *keeper = data;
    if (error && !keeper->warned)
        ur_toast(window, _("Unsaved work would not survive a crash: %s"), error->message);
    keeper->warned |= error != NULL;
}

static void end_writing(void *data)
{
    Keeper *keeper = data;
    g_clear_pointer(&keeper->writing, ur_scene_free);
    g_clear_pointer(&keeper->path, g_free);
    follow(keeper);
}

static gboolean on_timer(void *data)
{
    Keeper *keeper = data;
    keeper->timer = 0;
    keeper->behind = false;
    keeper->writing = ur_scene_copy(ur_session_scene(keeper->session));
    keeper->path = g_strdup(ur_session_path(keeper->session));
    ur_job_start(keeper->window, NULL, write_draft, on_written, keeper, end_writing);
    return G_SOURCE_REMOVE;
}

/* Brings the draft in line with the session, once no job has it. */
static void follow(Keeper *keeper)
{
    if (keeper->writing)
        return;
    if (keeper->window && ur_session_is_modified(keeper->session)) {
        if (keeper->behind && !keeper->timer)
            keeper->timer = g_timeout_add(DRAFT_DELAY_MS, on_timer, keeper);
        return;
    }
    g_clear_handle_id(&keeper->timer, g_source_remove);
    ur_draft_discard(keeper->draft);
    if (!keeper->window) {
        ur_draft_free(keeper->draft);
        g_free(keeper);
    }
}

static void on_change(Keeper *keeper)
{
    keeper->behind = true;
    follow(keeper);
}

static void on_closed(Keeper *keeper)
{
    g_signal_handlers_disconnect_by_data(keeper->session, keeper);
    g_signal_handlers_disconnect_by_data(keeper->window, keeper);
    g_object_set_data(G_OBJECT(keeper->window), KEEPER_KEY, NULL);
    g_clear_object(&keeper->session);
    keeper->window = NULL;
    follow(keeper);
}

void ur_recovery_watch(GtkWindow *window, UrSession *session)
{
    Keeper *keeper = g_new(Keeper, 1);
    *keeper = (Keeper){GTK_WIDGET(window), g_object_ref(session), ur_draft_new()};
    g_object_set_data(G_OBJECT(window), KEEPER_KEY, keeper);
    g_signal_connect_swapped(session, "scene-changed", G_CALLBACK(on_change), keeper);
    g_signal_connect_swapped(session, "document-changed", G_CALLBACK(on_change), keeper);
    g_signal_connect_swapped(window, "unrealize", G_CALLBACK(on_closed), keeper);
}

typedef struct {
    UrDraft *draft;
    UrScene *scene;
    char *path;
} Offer;

static void free_offer(void *data, GClosure *closure)
{
    Offer *offer = data;
    g_clear_pointer(&offer->draft, ur_draft_free);
    g_clear_pointer(&offer->scene, ur_scene_free);
    g_free(offer->path);
    g_free(offer);
}

/* The window takes over the old draft, so that at no moment is there none. */
static void recover(Keeper *keeper, Offer *offer)
{
    ur_session_load(keeper->session, offer->scene, offer->path);
    ur_session_set_saved(keeper->session, NULL, offer->path);
    if (keeper->writing)
        return;
    ur_draft_discard(keeper->draft);
    ur_draft_free(keeper->draft);
    keeper->draft = g_steal_pointer(&offer->draft);
}

static void on_answer(GtkWindow *dialog, const char *response, Offer *offer)
{
    GtkWindow *window = gtk_window_get_transient_for(dialog);
    Keeper *keeper = window ? g_object_get_data(G_OBJECT(window), KEEPER_KEY) : NULL;
    if (keeper && g_str_equal(response, "recover")) {
        recover(keeper, offer);
    } else if (keeper && g_str_equal(response, "discard")) {
        ur_draft_discard(offer->draft);
        ur_recovery_offer(window);
    }
}

bool ur_recovery_offer(GtkWindow *window)
{
    g_autoptr(UrDraft) draft = ur_draft_claim_orphan();
    if (!draft)
        return false;
    Offer *offer = g_new0(Offer, 1);
    g_autoptr(GError) error = NULL;
    offer->scene = ur_draft_read(draft, &offer->path, &error);
    offer->draft = g_steal_pointer(&draft);

    AdwMessageDialog *dialog = ur_message_new(window, _("Recover Unsaved Work?"));
    g_autofree char *name = offer->scene ? ur_scene_display_name(offer->scene, offer->path)
                                         : g_utf8_make_valid(error->message, -1);
    if (offer->scene)
        adw_message_dialog_format_body(
            dialog, _("Unroom ended before the changes to “%s” were saved."), name);
    else
        adw_message_dialog_format_body(dialog, _("Unsaved work cannot be read back: %s"), name);
    adw_message_dialog_add_responses(dialog, "close", _("_Later"), "discard", _("_Discard"),
                                     "recover", _("_Recover"), NULL);
    adw_message_dialog_set_response_appearance(dialog, "discard", ADW_RESPONSE_DESTRUCTIVE);
    adw_message_dialog_set_response_appearance(dialog, "recover", ADW_RESPONSE_SUGGESTED);
    adw_message_dialog_set_response_enabled(dialog, "recover", offer->scene != NULL);
    adw_message_dialog_set_default_response(dialog, offer->scene ? "recover" : "close");
    g_signal_connect_data(dialog, "response", G_CALLBACK(on_answer), offer, free_offer, 0);
    gtk_window_present(GTK_WINDOW(dialog));
    return true;
}
