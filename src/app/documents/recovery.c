#include "app/documents/recovery.h"

#include <adwaita.h>
#include <glib/gi18n.h>

#include "app/documents/draft.h"
#include "app/documents/naming.h"
#include "app/job.h"
#include "app/notice.h"

#define AUTOSAVE_KEY "ur-autosave"

enum { DRAFT_DELAY_MS = 1000 };

typedef struct {
    GtkWidget *window; /* NULL once it has closed */
    UrSession *session;
    UrDraft *draft;
    guint timer;
    bool is_outdated, warned;
    UrScene *writing; /* the scene that a job is writing, with its `path`; or NULL */
    char *path;
} Autosave;

static void update_draft(Autosave *autosave);

static bool write_draft(void *data, const UrProgress *progress, GError **error)
{
    const Autosave *autosave = data;
    return ur_draft_write(autosave->draft, autosave->writing, autosave->path, error);
}

static void on_written(GtkWidget *window, void *data, const GError *error)
{
    Autosave *autosave = data;
    if (error && !autosave->warned)
        ur_toast(window, _("Unsaved work would not survive a crash: %s"), error->message);
    autosave->warned |= error != NULL;
}

static void end_writing(void *data)
{
    Autosave *autosave = data;
    g_clear_pointer(&autosave->writing, ur_scene_free);
    g_clear_pointer(&autosave->path, g_free);
    update_draft(autosave);
}

static gboolean on_timer(void *data)
{
    Autosave *autosave = data;
    autosave->timer = 0;
    autosave->is_outdated = false;
    autosave->writing = ur_scene_copy(ur_session_scene(autosave->session));
    autosave->path = g_strdup(ur_session_path(autosave->session));
    ur_job_start(autosave->window, NULL, write_draft, on_written, autosave, end_writing);
    return G_SOURCE_REMOVE;
}

/* Schedules or discards the draft. It waits for a running write, which calls it again. */
static void update_draft(Autosave *autosave)
{
    if (autosave->writing)
        return;
    if (autosave->window && ur_session_is_modified(autosave->session)) {
        if (autosave->is_outdated && !autosave->timer)
            autosave->timer = g_timeout_add(DRAFT_DELAY_MS, on_timer, autosave);
        return;
    }
    g_clear_handle_id(&autosave->timer, g_source_remove);
    ur_draft_discard(autosave->draft);
    if (!autosave->window) {
        ur_draft_free(autosave->draft);
        g_free(autosave);
    }
}

static void on_change(Autosave *autosave)
{
    autosave->is_outdated = true;
    update_draft(autosave);
}

static void on_closed(Autosave *autosave)
{
    g_signal_handlers_disconnect_by_data(autosave->session, autosave);
    g_signal_handlers_disconnect_by_data(autosave->window, autosave);
    g_object_set_data(G_OBJECT(autosave->window), AUTOSAVE_KEY, NULL);
    g_clear_object(&autosave->session);
    autosave->window = NULL;
    update_draft(autosave);
}

void ur_recovery_watch(GtkWindow *window, UrSession *session)
{
    Autosave *autosave = g_new(Autosave, 1);
    *autosave = (Autosave){GTK_WIDGET(window), g_object_ref(session), ur_draft_new()};
    g_object_set_data(G_OBJECT(window), AUTOSAVE_KEY, autosave);
    g_signal_connect_swapped(session, "scene-changed", G_CALLBACK(on_change), autosave);
    g_signal_connect_swapped(session, "document-changed", G_CALLBACK(on_change), autosave);
    g_signal_connect_swapped(window, "unrealize", G_CALLBACK(on_closed), autosave);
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

/* The window adopts the old draft, so that a second crash still finds one. */
static void recover(Autosave *autosave, Offer *offer)
{
    ur_session_load(autosave->session, offer->scene, offer->path);
    ur_session_set_saved(autosave->session, NULL, offer->path);
    if (autosave->writing)
        return;
    ur_draft_discard(autosave->draft);
    ur_draft_free(autosave->draft);
    autosave->draft = g_steal_pointer(&offer->draft);
}

static void on_answer(GtkWindow *dialog, const char *response, Offer *offer)
{
    GtkWindow *window = gtk_window_get_transient_for(dialog);
    Autosave *autosave = window ? g_object_get_data(G_OBJECT(window), AUTOSAVE_KEY) : NULL;
    if (autosave && g_str_equal(response, "recover")) {
        recover(autosave, offer);
    } else if (autosave && g_str_equal(response, "discard")) {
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
