/* What the pointer and the keys do alike on plots and on the room. */
#pragma once

#include <gtk/gtk.h>
#include <stdbool.h>

/* A press that moves no further is a click. */
#define UR_CLICK_PIXELS 4.0

/* For GTK's signals of the same names, with the widget first and the controller last. */
typedef struct {
    GCallback motion, leave, scroll, drag_begin, drag_update, drag_end, drag_cancel, released;
} UrPointerHandlers;

void ur_pointer_attach(GtkWidget *widget, const UrPointerHandlers *handlers);

/* Focuses the widget. False if the press is not for it: another button, or on a child. */
bool ur_pointer_begin_drag(GtkGesture *gesture, double x, double y);
/* With Shift or the middle button. */
bool ur_pointer_pans(GtkGesture *gesture);

/* A scroll of a wheel or a touchpad, as turns of the wheel and as a magnification. */
double ur_pointer_notches(GtkEventController *scroll, double delta);
double ur_pointer_zoom_factor(GtkEventController *scroll, double delta);

/* A CSS cursor name, or NULL for the usual arrow. */
void ur_pointer_set_shape(void *widget, const char *name);

/* The keys that zoom: a magnification, 0 for the one that resets, and NaN for any other. */
double ur_key_zoom_factor(guint key);
/* The arrow keys, as steps to the right and up. */
bool ur_key_direction(guint key, int *right, int *up);
