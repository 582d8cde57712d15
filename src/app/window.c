#include "app/window.h"

struct _UrWindow {
    AdwApplicationWindow parent;
    UrSession *session;
};

G_DEFINE_FINAL_TYPE(UrWindow, ur_window, ADW_TYPE_APPLICATION_WINDOW)

UrWindow *ur_window_new(GtkApplication *application, UrSession *session)
{
    UrWindow *self = g_object_new(UR_TYPE_WINDOW, "application", application, NULL);
    self->session = g_object_ref(session);
    adw_application_window_set_content(ADW_APPLICATION_WINDOW(self), adw_toast_overlay_new());
    return self;
}

UrSession *ur_window_session(UrWindow *self)
{
    return self->session;
}

static void dispose(GObject *object)
{
    g_clear_object(&UR_WINDOW(object)->session);
    G_OBJECT_CLASS(ur_window_parent_class)->dispose(object);
}

static void ur_window_class_init(UrWindowClass *class)
{
    G_OBJECT_CLASS(class)->dispose = dispose;
}

static void ur_window_init(UrWindow *self)
{
}
