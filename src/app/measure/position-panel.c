#include "app/measure/position-panel.h"

#include <glib/gi18n.h>

#include "app/measure/import-grid.h"
#include "app/measure/plan-area.h"
#include "app/widgets.h"
#include "core/number.h"
#include "import/placing.h"
#include "scene/guesses.h"

#define POINT_KEY "ur-point"

struct _UrPositionPanel {
    GtkBox parent;
    UrPlanArea *area;
    AdwComboRow *pattern;
    GtkWidget *centre, *spacing_row, *locate_row;
    GtkSpinButton *spacing; /* cm */
    GtkSwitch *locate;
    GtkGrid *points;

    UrImportPlan *plan;
    GPtrArray *entries[2]; /* by UrPointKind, for the plan's first points */
    bool is_showing;       /* widgets are being set, not edited */
};

G_DEFINE_FINAL_TYPE(UrPositionPanel, ur_position_panel, GTK_TYPE_BOX)

/* Hangs on each entry. */
typedef struct {
    UrPointKind kind;
    size_t index;
    int in_scene;  /* as last built, or -1 */
    bool is_typed; /* since the plan last took its text */
} Point;

static const UrVector nowhere = {{NAN, NAN, NAN}};

static guint changed_signal;

static Point *point_of(void *entry)
{
    return g_object_get_data(entry, POINT_KEY);
}

/* The list of patterns starts with none. */
static bool has_pattern(UrPositionPanel *self)
{
    return adw_combo_row_get_selected(self->pattern) > 0;
}

static UrPattern chosen_pattern(UrPositionPanel *self)
{
    return adw_combo_row_get_selected(self->pattern) - 1;
}

static void announce(UrPositionPanel *self)
{
    if (!self->is_showing)
        g_signal_emit(self, changed_signal, 0);
}

static void show_position(UrPositionPanel *self, void *entry, UrVector at)
{
    g_autofree char *text = isnan(at.x)
                                ? g_strdup("")
                                : g_strjoin("  ", ur_number_exact(round(1e3 * at.x) / 1e3).text,
                                            ur_number_exact(round(1e3 * at.y) / 1e3).text,
                                            ur_number_exact(round(1e3 * at.z) / 1e3).text, NULL);
    self->is_showing = true;
    gtk_editable_set_text(entry, text);
    self->is_showing = false;
    ur_set_css_class(entry, "error", false);
}

static bool read_position(void *entry, UrVector *position, GError **error)
{
    const bool is_read = ur_import_parse_position(gtk_editable_get_text(entry), position, error);
    ur_set_css_class(entry, "error", !is_read);
    return is_read;
}

static void on_typed(UrPositionPanel *self, GtkWidget *entry)
{
    point_of(entry)->is_typed |= !self->is_showing;
    announce(self);
}

static void add_entry(UrPositionPanel *self, UrPointKind kind, size_t index)
{
    g_autofree char *title = ur_import_point_title(self->plan, kind, index);
    g_autofree char *name =
        g_strdup_printf("%s-%zu", kind == UR_SPEAKER ? "speaker" : "microphone", index + 1);
    GtkWidget *entry = g_object_new(GTK_TYPE_ENTRY, "name", name, "hexpand", TRUE, "width-chars",
                                    16, "placeholder-text", _("not known"), NULL);
    g_object_set_data_full(G_OBJECT(entry), POINT_KEY,
                           g_memdup2(&(Point){kind, index, -1}, sizeof(Point)), g_free);
    g_signal_connect_swapped(entry, "changed", G_CALLBACK(on_typed), self);
    g_ptr_array_add(self->entries[kind], entry);

    const int row = (int)(kind * UR_MAX_POINTS + index);
    gtk_grid_attach(self->points,
                    g_object_new(GTK_TYPE_LABEL, "label", title, "xalign", 0.0F, "mnemonic-widget",
                                 entry, "wrap", TRUE, "wrap-mode", PANGO_WRAP_WORD_CHAR,
                                 "width-chars", 13, NULL),
                    0, row, 1, 1);
    gtk_grid_attach(self->points, entry, 1, row, 1, 1);
}

static void show_choices(UrPositionPanel *self)
{
    const bool patterned = has_pattern(self), locates = gtk_switch_get_active(self->locate);
    adw_action_row_set_subtitle(ADW_ACTION_ROW(self->pattern),
                                patterned ? ur_pattern_description(chosen_pattern(self)) : "");
    gtk_widget_set_visible(GTK_WIDGET(self->pattern), !locates);
    gtk_widget_set_visible(self->centre, patterned && !locates);
    gtk_widget_set_visible(self->spacing_row, patterned && !locates);
    for (guint n = 0; n < self->entries[UR_MICROPHONE]->len; n++)
        gtk_widget_set_sensitive(self->entries[UR_MICROPHONE]->pdata[n], !patterned && !locates);
}

static void add_missing_entries(UrPositionPanel *self)
{
    for (UrPointKind kind = UR_SPEAKER; kind <= UR_MICROPHONE; kind++)
        while (self->entries[kind]->len < MIN(self->plan->points[kind]->len, UR_MAX_POINTS))
            add_entry(self, kind, self->entries[kind]->len);
    show_choices(self);
}

void ur_position_panel_set_plan(UrPositionPanel *self, UrImportPlan *plan)
{
    self->plan = plan;
    ur_grid_clear(self->points);
    g_ptr_array_set_size(self->entries[UR_SPEAKER], 0);
    g_ptr_array_set_size(self->entries[UR_MICROPHONE], 0);
    ur_plan_area_set_scene(self->area, NULL);
    self->is_showing = true;
    adw_combo_row_set_selected(self->pattern, 0);
    gtk_switch_set_active(self->locate, plan->locates_microphones);
    self->is_showing = false;
    add_missing_entries(self);
    for (UrPointKind kind = UR_SPEAKER; kind <= UR_MICROPHONE; kind++) {
        g_autofree const UrTablePoint **rows = ur_import_positions(plan, kind);
        for (guint n = 0; n < self->entries[kind]->len; n++)
            show_position(self, self->entries[kind]->pdata[n],
                          rows[n] ? rows[n]->position : nowhere);
    }
}

static bool apply_entry(UrPositionPanel *self, GtkWidget *entry, GError **error)
{
    Point *point = point_of(entry);
    if (!point->is_typed || !gtk_widget_get_sensitive(entry))
        return true;
    UrVector position = nowhere;
    ur_set_css_class(entry, "error", false);
    if (*gtk_editable_get_text(GTK_EDITABLE(entry)) && !read_position(entry, &position, error))
        return false;
    ur_import_set_position(self->plan, point->kind, point->index, position);
    point->is_typed = false;
    return true;
}

bool ur_position_panel_apply(UrPositionPanel *self, GError **error)
{
    add_missing_entries(self);
    for (UrPointKind kind = UR_SPEAKER; kind <= UR_MICROPHONE; kind++)
        for (guint n = 0; n < self->entries[kind]->len; n++)
            if (!apply_entry(self, self->entries[kind]->pdata[n], error))
                return false;
    self->plan->locates_microphones = gtk_switch_get_active(self->locate);
    if (!has_pattern(self) || self->plan->locates_microphones)
        return true;
    UrVector centre;
    if (!read_position(self->centre, &centre, error))
        return false;
    ur_import_place_pattern(self->plan, chosen_pattern(self), centre,
                            gtk_spin_button_get_value(self->spacing) / 100);
    return true;
}

void ur_position_panel_annotate(UrPositionPanel *self, const UrImported *imported)
{
    ur_plan_area_set_scene(self->area, imported->scene);
    gtk_widget_set_visible(self->locate_row,
                           imported->can_locate || self->plan->locates_microphones);
    for (UrPointKind kind = UR_SPEAKER; kind <= UR_MICROPHONE; kind++)
        for (guint n = 0; n < self->entries[kind]->len; n++) {
            GtkWidget *entry = self->entries[kind]->pdata[n];
            const int index = point_of(entry)->in_scene = imported->indices[kind][n];
            if (index < 0 || gtk_widget_get_focus_child(entry))
                continue;
            const UrPoint *point = ur_scene_point(imported->scene, kind, (size_t)index);
            show_position(self, entry, ur_point_is_placeholder(point) ? nowhere : point->position);
        }
}

static UrVector amid_microphones(const UrScene *scene)
{
    UrVector mean = {{0}};
    for (size_t m = 0; scene && m < scene->points.microphone_count; m++)
        for (int axis = 0; axis < 3; axis++)
            mean.axis[axis] += scene->points.microphones[m].position.axis[axis] /
                               (double)scene->points.microphone_count;
    return mean;
}

static void on_pattern(UrPositionPanel *self)
{
    if (self->is_showing || !self->plan)
        return;
    for (guint n = 0; n < self->plan->points[UR_MICROPHONE]->len; n++)
        ur_import_set_position(self->plan, UR_MICROPHONE, n, nowhere);
    if (has_pattern(self)) {
        if (!gtk_widget_get_visible(self->centre))
            show_position(self, self->centre, amid_microphones(ur_plan_area_scene(self->area)));
        self->is_showing = true;
        gtk_spin_button_set_value(self->spacing, 100 * ur_pattern_spacing(chosen_pattern(self)));
        self->is_showing = false;
    }
    announce(self);
}

/* A microphone of a pattern takes the others along. */
static void on_moved(UrPositionPanel *self)
{
    const UrPlanMove move = ur_plan_area_last_move(self->area);
    UrVector centre;
    if (move.kind == UR_MICROPHONE && has_pattern(self) &&
        read_position(self->centre, &centre, NULL)) {
        for (int axis = 0; axis < 3; axis++)
            centre.axis[axis] += move.to.axis[axis] - move.from.axis[axis];
        show_position(self, self->centre, centre);
    }
    for (guint n = 0; n < self->entries[move.kind]->len; n++) {
        GtkWidget *entry = self->entries[move.kind]->pdata[n];
        if (point_of(entry)->in_scene != (int)move.index)
            continue;
        show_position(self, entry, move.to);
        point_of(entry)->is_typed = true;
    }
    announce(self);
}

static void finalize(GObject *object)
{
    UrPositionPanel *self = UR_POSITION_PANEL(object);
    g_ptr_array_unref(self->entries[UR_SPEAKER]);
    g_ptr_array_unref(self->entries[UR_MICROPHONE]);
    G_OBJECT_CLASS(ur_position_panel_parent_class)->finalize(object);
}

static void ur_position_panel_class_init(UrPositionPanelClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
    changed_signal = ur_signal_new("changed", UR_TYPE_POSITION_PANEL);
    g_type_ensure(UR_TYPE_PLAN_AREA);
    GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);
    ur_set_template(widget, "position-panel");
    UR_BIND_CHILDREN(widget, UrPositionPanel, area, pattern, centre, spacing_row, locate_row,
                     spacing, locate, points);
    UR_BIND_CALLBACKS(widget, announce, on_pattern, on_moved);
}

static void ur_position_panel_init(UrPositionPanel *self)
{
    self->entries[UR_SPEAKER] = g_ptr_array_new();
    self->entries[UR_MICROPHONE] = g_ptr_array_new();
    gtk_widget_init_template(GTK_WIDGET(self));
    g_autoptr(GtkStringList) patterns = gtk_string_list_new((const char *[]){_("None"), NULL});
    for (UrPattern pattern = 0; pattern < UR_PATTERN_COUNT; pattern++)
        gtk_string_list_append(patterns, ur_pattern_label(pattern));
    adw_combo_row_set_model(self->pattern, G_LIST_MODEL(patterns));
}
