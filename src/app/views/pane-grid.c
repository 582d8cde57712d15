#include "app/views/pane-grid.h"

#include "app/views/pane-feed.h"
#include "app/views/pane-frame.h"

enum { PLACES = 6, GAP = 6 };

struct _UrPaneGrid {
    GtkWidget parent;
    UrSession *session;
    UrPaneFrame *frames[PLACES];
    UrPaneFrame *current;
    UrPaneFrame *filled; /* or NULL */
};

G_DEFINE_FINAL_TYPE(UrPaneGrid, ur_pane_grid, GTK_TYPE_WIDGET)

static bool is_shown(UrPaneGrid *self, int place)
{
    return !self->filled || self->filled == self->frames[place];
}

static void want_extras(UrPaneGrid *self)
{
    unsigned extras = 0;
    for (int place = 0; place < PLACES; place++) {
        const UrExtra extra = ur_pane_extra(ur_pane_frame_pane(self->frames[place]));
        if (is_shown(self, place) && extra != UR_EXTRA_COUNT)
            extras |= UR_EXTRA_BIT(extra);
    }
    ur_session_want_extras(self->session, extras);
}

static void on_filled(UrPaneGrid *self, GParamSpec *property, UrPaneFrame *frame)
{
    gboolean filled;
    g_object_get(frame, "filled", &filled, NULL);
    self->filled = filled ? frame : NULL;
    self->current = frame;
    for (int place = 0; place < PLACES; place++)
        gtk_widget_set_child_visible(GTK_WIDGET(self->frames[place]), is_shown(self, place));
    gtk_widget_grab_focus(GTK_WIDGET(ur_pane_frame_area(frame)));
    gtk_widget_queue_resize(GTK_WIDGET(self));
    want_extras(self);
}

static void on_view_changed(UrPaneGrid *self, UrPlotView *source)
{
    for (int place = 0; place < PLACES; place++)
        if (ur_pane_frame_plot_view(self->frames[place]) != source)
            ur_plot_view_follow(ur_pane_frame_plot_view(self->frames[place]), source);
}

static void make_current(UrPaneGrid *self, UrPaneFrame *frame)
{
    if (self->filled && self->filled != frame) {
        g_object_set(self->filled, "filled", FALSE, NULL);
        g_object_set(frame, "filled", TRUE, NULL);
    }
    self->current = frame;
    gtk_widget_grab_focus(GTK_WIDGET(ur_pane_frame_area(frame)));
}

void ur_pane_grid_export(UrPaneGrid *self)
{
    ur_pane_frame_export(self->current);
}

bool ur_pane_grid_is_drawn(UrPaneGrid *self)
{
    for (int place = 0; place < PLACES; place++)
        if (is_shown(self, place) &&
            !ur_figure_area_is_drawn(ur_pane_frame_area(self->frames[place])))
            return false;
    return true;
}

char **ur_pane_grid_layout(UrPaneGrid *self)
{
    char **places = g_new0(char *, PLACES + 1);
    for (int place = 0; place < PLACES; place++) {
        const UrPane *pane = ur_pane_frame_pane(self->frames[place]);
        const size_t variant = ur_pane_frame_variant(self->frames[place]);
        places[place] = g_strjoin(" ", pane->id, variant ? pane->variants[variant].id : NULL, NULL);
    }
    return places;
}

void ur_pane_grid_set_layout(UrPaneGrid *self, const char *const *places)
{
    for (int place = 0; place < PLACES && places[place]; place++) {
        g_auto(GStrv) words = g_strsplit(places[place], " ", 2);
        const UrPane *pane = words[0] ? ur_pane_find(words[0]) : NULL;
        if (pane) {
            const int variant = words[1] ? ur_pane_find_variant(pane, words[1]) : 0;
            ur_pane_frame_show(self->frames[place], pane, MAX(variant, 0));
        }
    }
}

static gboolean on_shortcut(GtkWidget *widget, GVariant *argument, void *unused)
{
    UrPaneGrid *self = UR_PANE_GRID(widget);
    const guint key = g_variant_get_uint32(argument);
    if (key == GDK_KEY_Escape && !self->filled)
        return FALSE;
    if (key == GDK_KEY_Escape || key == GDK_KEY_m)
        g_object_set(self->current, "filled", self->filled == NULL, NULL);
    else if (key == GDK_KEY_e)
        ur_pane_frame_export(self->current);
    else if (key == GDK_KEY_c)
        ur_pane_frame_copy(self->current);
    else
        make_current(self, self->frames[key - GDK_KEY_1]);
    return TRUE;
}

static void add_shortcut(GtkEventController *shortcuts, guint key, GdkModifierType held)
{
    gtk_shortcut_controller_add_shortcut(
        GTK_SHORTCUT_CONTROLLER(shortcuts),
        gtk_shortcut_new_with_arguments(gtk_keyval_trigger_new(key, held),
                                        gtk_callback_action_new(on_shortcut, NULL, NULL), "u",
                                        key));
}

static void add_shortcuts(UrPaneGrid *self)
{
    GtkEventController *shortcuts = gtk_shortcut_controller_new();
    gtk_shortcut_controller_set_scope(GTK_SHORTCUT_CONTROLLER(shortcuts),
                                      GTK_SHORTCUT_SCOPE_GLOBAL);
    add_shortcut(shortcuts, GDK_KEY_e, GDK_CONTROL_MASK);
    add_shortcut(shortcuts, GDK_KEY_c, GDK_CONTROL_MASK | GDK_SHIFT_MASK);
    add_shortcut(shortcuts, GDK_KEY_m, GDK_CONTROL_MASK);
    add_shortcut(shortcuts, GDK_KEY_Escape, 0);
    for (int place = 0; place < PLACES; place++)
        add_shortcut(shortcuts, GDK_KEY_1 + place, GDK_ALT_MASK);
    gtk_widget_add_controller(GTK_WIDGET(self), shortcuts);
}

GtkWidget *ur_pane_grid_new(UrSession *session)
{
    static const char *const usual[PLACES] = {"geometry", "waveform", "mse",
                                              "decay",    "dr-tau",   "dr-absorption"};
    UrPaneGrid *self = g_object_new(UR_TYPE_PANE_GRID, "hexpand", TRUE, "vexpand", TRUE, NULL);
    self->session = ur_session_attach(self, session);
    for (int place = 0; place < PLACES; place++) {
        UrPaneFrame *frame = UR_PANE_FRAME(ur_pane_frame_new(session, ur_pane_find(usual[place])));
        self->frames[place] = frame;
        gtk_widget_set_parent(GTK_WIDGET(frame), GTK_WIDGET(self));
        g_signal_connect_swapped(frame, "pane-changed", G_CALLBACK(want_extras), self);
        g_signal_connect_swapped(frame, "notify::filled", G_CALLBACK(on_filled), self);
        g_signal_connect_swapped(ur_pane_frame_plot_view(frame), "view-changed",
                                 G_CALLBACK(on_view_changed), self);
    }
    self->current = self->frames[0];
    add_shortcuts(self);
    want_extras(self);
    return GTK_WIDGET(self);
}

static void set_focus_child(GtkWidget *widget, GtkWidget *child)
{
    if (child)
        UR_PANE_GRID(widget)->current = UR_PANE_FRAME(child);
    GTK_WIDGET_CLASS(ur_pane_grid_parent_class)->set_focus_child(widget, child);
}

static int least_frame_size(UrPaneGrid *self, GtkOrientation orientation)
{
    int least = 0;
    for (int place = 0; place < PLACES; place++) {
        int own;
        gtk_widget_measure(GTK_WIDGET(self->frames[place]), orientation, -1, &own, NULL, NULL,
                           NULL);
        least = MAX(least, own);
    }
    return least;
}

/* Two columns of three rows must always fit. */
static void measure(GtkWidget *widget, GtkOrientation orientation, int for_size, int *minimum,
                    int *natural, int *minimum_baseline, int *natural_baseline)
{
    const int count = orientation == GTK_ORIENTATION_HORIZONTAL ? 2 : 3;
    *minimum = *natural = GAP + count * (least_frame_size(UR_PANE_GRID(widget), orientation) + GAP);
}

static void size_allocate(GtkWidget *widget, int width, int height, int baseline)
{
    UrPaneGrid *self = UR_PANE_GRID(widget);
    const bool wide = width > 1.35 * height &&
                      width >= GAP + 3 * (least_frame_size(self, GTK_ORIENTATION_HORIZONTAL) + GAP);
    const int columns = self->filled ? 1 : wide ? 3 : 2, rows = self->filled ? 1 : PLACES / columns;
    int cell = 0;
    for (int place = 0; place < PLACES; place++) {
        if (!is_shown(self, place))
            continue;
        const int column = cell % columns, row = cell / columns;
        const int left = (width - GAP) * column / columns, top = (height - GAP) * row / rows;
        const GtkAllocation allocation = {GAP + left, GAP + top,
                                          (width - GAP) * (column + 1) / columns - left - GAP,
                                          (height - GAP) * (row + 1) / rows - top - GAP};
        gtk_widget_size_allocate(GTK_WIDGET(self->frames[place]), &allocation, -1);
        cell++;
    }
}

static void dispose(GObject *object)
{
    UrPaneGrid *self = UR_PANE_GRID(object);
    while (gtk_widget_get_first_child(GTK_WIDGET(self)))
        gtk_widget_unparent(gtk_widget_get_first_child(GTK_WIDGET(self)));
    G_OBJECT_CLASS(ur_pane_grid_parent_class)->dispose(object);
}

static void ur_pane_grid_class_init(UrPaneGridClass *class)
{
    G_OBJECT_CLASS(class)->dispose = dispose;
    GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);
    widget->measure = measure;
    widget->size_allocate = size_allocate;
    widget->set_focus_child = set_focus_child;
    gtk_widget_class_set_css_name(widget, "panegrid");
    gtk_widget_class_set_accessible_role(widget, GTK_ACCESSIBLE_ROLE_GROUP);
}

static void ur_pane_grid_init(UrPaneGrid *self)
{
}
