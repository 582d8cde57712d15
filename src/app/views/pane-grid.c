#include "app/views/pane-grid.h"

#include "app/views/pane-feed.h"
#include "app/views/pane-frame.h"
#include "scene/routing.h"

enum { PLACES = 6, PLACES_FOR_LISTENERS = 4, GAP = 6 };

static const char *const usual_panes[UR_PANE_SET_COUNT][PLACES + 1] = {
    [UR_PANES_FOR_PAPER] = {"geometry", "waveform", "mse", "decay", "dr-tau", "dr-absorption"},
    [UR_PANES_FOR_LISTENERS] = {"geometry", "clarity", "frequency", "output"},
};

struct _UrPaneGrid {
    GtkWidget parent;
    UrSession *session;
    UrPaneFrame *frames[PLACES];
    UrPaneFrame *current;
    UrPaneFrame *filled; /* or NULL */
    UrPaneSet set;
    char **hidden; /* the layout of the other set */
};

G_DEFINE_FINAL_TYPE(UrPaneGrid, ur_pane_grid, GTK_TYPE_WIDGET)

static int count_places(UrPaneSet set)
{
    return set == UR_PANES_FOR_LISTENERS ? PLACES_FOR_LISTENERS : PLACES;
}

static bool is_shown(UrPaneGrid *self, int place)
{
    return self->filled ? self->filled == self->frames[place] : place < count_places(self->set);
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

static void show_places(UrPaneGrid *self)
{
    for (int place = 0; place < PLACES; place++)
        gtk_widget_set_child_visible(GTK_WIDGET(self->frames[place]), is_shown(self, place));
    gtk_widget_queue_resize(GTK_WIDGET(self));
    want_extras(self);
}

static void on_filled(UrPaneGrid *self, GParamSpec *property, UrPaneFrame *frame)
{
    gboolean filled;
    g_object_get(frame, "filled", &filled, NULL);
    self->filled = filled ? frame : NULL;
    self->current = frame;
    show_places(self);
    gtk_widget_grab_focus(GTK_WIDGET(ur_pane_frame_area(frame)));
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

char **ur_pane_grid_layout(UrPaneGrid *self, UrPaneSet set)
{
    if (set != self->set)
        return g_strdupv(self->hidden);
    char **places = g_new0(char *, PLACES + 1);
    for (int place = 0; place < count_places(set); place++) {
        const UrPane *pane = ur_pane_frame_pane(self->frames[place]);
        const size_t variant = ur_pane_frame_variant(self->frames[place]);
        places[place] = g_strjoin(" ", pane->id, variant ? pane->variants[variant].id : NULL, NULL);
    }
    return places;
}

void ur_pane_grid_set_layout(UrPaneGrid *self, UrPaneSet set, const char *const *places)
{
    if (set != self->set) {
        for (int place = 0; place < count_places(set) && places[place]; place++) {
            g_free(self->hidden[place]);
            self->hidden[place] = g_strdup(places[place]);
        }
        return;
    }
    for (int place = 0; place < count_places(set) && places[place]; place++) {
        g_auto(GStrv) words = g_strsplit(places[place], " ", 2);
        const UrPane *pane = words[0] ? ur_pane_find(words[0]) : NULL;
        if (pane) {
            const int variant = words[1] ? ur_pane_find_variant(pane, words[1]) : 0;
            ur_pane_frame_show(self->frames[place], pane, MAX(variant, 0));
        }
    }
}

static UrPaneSet set_for(UrSession *session)
{
    return ur_scene_has_listeners(ur_session_scene(session)) ? UR_PANES_FOR_LISTENERS
                                                             : UR_PANES_FOR_PAPER;
}

static void follow_method(UrPaneGrid *self)
{
    if (set_for(self->session) == self->set)
        return;
    if (self->filled)
        g_object_set(self->filled, "filled", FALSE, NULL);
    self->current = self->frames[0];
    g_auto(GStrv) places = self->hidden;
    self->hidden = ur_pane_grid_layout(self, self->set);
    self->set = set_for(self->session);
    ur_pane_grid_set_layout(self, self->set, (const char *const *)places);
    show_places(self);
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
    else if ((int)key - GDK_KEY_1 < count_places(self->set))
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
    UrPaneGrid *self = g_object_new(UR_TYPE_PANE_GRID, "hexpand", TRUE, "vexpand", TRUE, NULL);
    self->session = ur_session_attach(self, session);
    self->hidden = g_strdupv((char **)usual_panes[UR_PANES_FOR_LISTENERS]);
    const char *const *usual = usual_panes[UR_PANES_FOR_PAPER];
    ur_session_connect(session, "scene-changed", follow_method, self);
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
    follow_method(self);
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
    const int count = self->filled ? 1 : count_places(self->set);
    const int columns = count == PLACES && wide ? 3 : MIN(count, 2), rows = count / columns;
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

static void finalize(GObject *object)
{
    g_strfreev(UR_PANE_GRID(object)->hidden);
    G_OBJECT_CLASS(ur_pane_grid_parent_class)->finalize(object);
}

static void ur_pane_grid_class_init(UrPaneGridClass *class)
{
    G_OBJECT_CLASS(class)->dispose = dispose;
    G_OBJECT_CLASS(class)->finalize = finalize;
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
