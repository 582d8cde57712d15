#include "app/views/input.h"

#include <math.h>

static const double ZOOM_PER_NOTCH = 1.3, ZOOM_PER_KEY = 1.5, TOUCHPAD_PIXELS_PER_NOTCH = 25;

void ur_pointer_attach(GtkWidget *widget, const UrPointerHandlers *handlers)
{
    GtkEventController *motion = gtk_event_controller_motion_new();
    g_signal_connect_swapped(motion, "motion", handlers->motion, widget);
    g_signal_connect_swapped(motion, "leave", handlers->leave, widget);
    gtk_widget_add_controller(widget, motion);

    GtkEventController *scroll =
        gtk_event_controller_scroll_new(GTK_EVENT_CONTROLLER_SCROLL_BOTH_AXES);
    g_signal_connect_swapped(scroll, "scroll", handlers->scroll, widget);
    gtk_widget_add_controller(widget, scroll);

    GtkGesture *drag = gtk_gesture_drag_new();
    gtk_gesture_single_set_button(GTK_GESTURE_SINGLE(drag), 0);
    g_signal_connect_swapped(drag, "drag-begin", handlers->drag_begin, widget);
    g_signal_connect_swapped(drag, "drag-update", handlers->drag_update, widget);
    g_signal_connect_swapped(drag, "drag-end", handlers->drag_end, widget);
    g_signal_connect_swapped(drag, "cancel", handlers->drag_cancel, widget);
    gtk_widget_add_controller(widget, GTK_EVENT_CONTROLLER(drag));

    GtkGesture *click = gtk_gesture_click_new();
    g_signal_connect_swapped(click, "released", handlers->released, widget);
    gtk_widget_add_controller(widget, GTK_EVENT_CONTROLLER(click));
}

static guint current_button(GtkGesture *gesture)
{
    return gtk_gesture_single_get_current_button(GTK_GESTURE_SINGLE(gesture));
}

bool ur_pointer_begin_drag(GtkGesture *gesture, double x, double y)
{
    GtkEventController *controller = GTK_EVENT_CONTROLLER(gesture);
    GtkWidget *widget = gtk_event_controller_get_widget(controller);
    if (current_button(gesture) > GDK_BUTTON_MIDDLE ||
        gtk_widget_pick(widget, x, y, GTK_PICK_DEFAULT) != widget) {
        gtk_gesture_set_state(gesture, GTK_EVENT_SEQUENCE_DENIED);
        return false;
    }
    gtk_widget_grab_focus(widget);
    return true;
}

bool ur_pointer_pans(GtkGesture *gesture)
{
    return current_button(gesture) == GDK_BUTTON_MIDDLE ||
           (gtk_event_controller_get_current_event_state(GTK_EVENT_CONTROLLER(gesture)) &
            GDK_SHIFT_MASK);
}

double ur_pointer_notches(GtkEventController *scroll, double delta)
{
    const GdkScrollUnit unit =
        gtk_event_controller_scroll_get_unit(GTK_EVENT_CONTROLLER_SCROLL(scroll));
    return unit == GDK_SCROLL_UNIT_WHEEL ? delta : delta / TOUCHPAD_PIXELS_PER_NOTCH;
}

double ur_pointer_zoom_factor(GtkEventController *scroll, double delta)
{
    return pow(ZOOM_PER_NOTCH, -ur_pointer_notches(scroll, delta));
}

void ur_pointer_set_shape(void *widget, const char *name)
{
    GdkCursor *cursor = gtk_widget_get_cursor(widget);
    if (g_strcmp0(cursor ? gdk_cursor_get_name(cursor) : NULL, name) != 0)
        gtk_widget_set_cursor_from_name(widget, name);
}

double ur_key_zoom_factor(guint key)
{
    switch (gdk_keyval_to_unicode(key)) {
    case '+':
    case '=':
        return ZOOM_PER_KEY;
    case '-':
        return 1 / ZOOM_PER_KEY;
    case '0':
        return 0;
    default:
        return key == GDK_KEY_Home ? 0 : NAN;
    }
}

bool ur_key_direction(guint key, int *right, int *up)
{
    *right = (key == GDK_KEY_Right || key == GDK_KEY_KP_Right) -
             (key == GDK_KEY_Left || key == GDK_KEY_KP_Left);
    *up = (key == GDK_KEY_Up || key == GDK_KEY_KP_Up) -
          (key == GDK_KEY_Down || key == GDK_KEY_KP_Down);
    return *right != 0 || *up != 0;
}
