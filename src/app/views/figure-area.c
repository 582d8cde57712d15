#include "app/views/figure-area.h"

#include <adwaita.h>

#include "app/software/frame-budget.h"
#include "app/software/picture.h"
#include "app/views/draw-thread.h"
#include "app/widgets.h"
#include "plot/draw.h"

/* Where the next figure comes from. */
typedef struct {
    UrFigureBuilder build;
    void *data;
    GDestroyNotify free_data;
} Source;

/* All that a picture depends on, besides the figure and its zoom. */
typedef struct {
    UrStyle style;
    int width, height, scale;
} Appearance;

typedef struct {
    UrFigureArea *area; /* weak */
    Source source;
    UrFigure *figure;
    UrView view;
    Appearance appearance;
    UrLayout layout;
    bool software; /* whether the window is drawn without the graphics card */
    GskRenderNode *node;
} Picture;

typedef struct {
    Source source; /* the next figure to build, if its `build` is set */
    UrView view;
    bool view_changed, faded, zoomed;
    Picture *shown;
    Picture *painting; /* one at a time, so that the newest change wins */
    Picture *painted;  /* waits for the frame budget */
} UrFigureAreaPrivate;

G_DEFINE_ABSTRACT_TYPE_WITH_PRIVATE(UrFigureArea, ur_figure_area, GTK_TYPE_WIDGET)

static GParamSpec *zoomed_property;
static guint shown_signal;

static void clear_source(Source *source)
{
    if (source->free_data)
        source->free_data(source->data);
    *source = (Source){0};
}

static void free_picture(Picture *picture)
{
    g_clear_weak_pointer(&picture->area);
    ur_figure_unref(picture->figure);
    g_clear_pointer(&picture->node, gsk_render_node_unref);
    g_free(picture);
}

UrStyle ur_figure_area_style(UrFigureArea *self)
{
    GtkWidget *widget = GTK_WIDGET(self);
    const PangoFontDescription *font =
        pango_context_get_font_description(gtk_widget_get_pango_context(widget));
    double text_pixels = pango_units_to_double(pango_font_description_get_size(font));
    if (!pango_font_description_get_size_is_absolute(font))
        text_pixels *= 96.0 / 72;
    /* Smaller than the window's own text, and the more so in a small pane. */
    const double room =
        fmin(gtk_widget_get_width(widget) / 44.0, gtk_widget_get_height(widget) / 28.0);
    const bool dark = adw_style_manager_get_dark(adw_style_manager_get_default());
    return (UrStyle){
        .theme = dark ? UR_THEME_DARK : UR_THEME_LIGHT,
        .font_family = g_intern_string(pango_font_description_get_family(font)),
        .font_size = round(CLAMP(room, 0.75 * text_pixels, 0.9 * text_pixels)),
        .transparent = true,
    };
}

static Appearance wanted_appearance(UrFigureArea *self)
{
    GtkWidget *widget = GTK_WIDGET(self);
    return (Appearance){ur_figure_area_style(self), gtk_widget_get_width(widget),
                        gtk_widget_get_height(widget), gtk_widget_get_scale_factor(widget)};
}

static bool same_appearance(Appearance a, Appearance b)
{
    return a.width == b.width && a.height == b.height && a.scale == b.scale &&
           a.style.theme == b.style.theme && a.style.font_family == b.style.font_family &&
           a.style.font_size == b.style.font_size;
}

static bool needs_painting(UrFigureArea *self)
{
    const UrFigureAreaPrivate *area = ur_figure_area_get_instance_private(self);
    if (area->source.build)
        return true;
    return area->shown && (area->view_changed ||
                           !same_appearance(area->shown->appearance, wanted_appearance(self)));
}

static void paint(void *data)
{
    Picture *picture = data;
    if (picture->source.build) {
        ur_figure_unref(picture->figure);
        picture->figure = picture->source.build(picture->source.data);
        clear_source(&picture->source);
    }
    if (!picture->figure)
        return;
    const Appearance appearance = picture->appearance;
    cairo_t *cr = ur_picture_begin(appearance.width, appearance.height, appearance.scale);
    picture->layout = ur_figure_draw(picture->figure, &picture->view, &appearance.style, cr,
                                     appearance.width, appearance.height);
    picture->node =
        ur_picture_end_as_node(cr, appearance.width, appearance.height, picture->software);
}

static void refresh(UrFigureArea *self);

static void show_painted(GtkWidget *widget)
{
    UrFigureArea *self = UR_FIGURE_AREA(widget);
    UrFigureAreaPrivate *area = ur_figure_area_get_instance_private(self);
    if (!area->painted)
        return;
    g_clear_pointer(&area->shown, free_picture);
    area->shown = g_steal_pointer(&area->painted);
    gtk_widget_queue_draw(widget);
    g_signal_emit(self, shown_signal, 0);
    refresh(self);
}

static void on_painted(void *data)
{
    Picture *picture = data;
    UrFigureArea *self = picture->area;
    if (!self) {
        free_picture(picture);
        return;
    }
    UrFigureAreaPrivate *area = ur_figure_area_get_instance_private(self);
    g_clear_weak_pointer(&picture->area);
    area->painted = g_steal_pointer(&area->painting);
    ur_frame_budget_queue(GTK_WIDGET(self), 1, show_painted);
}

static void refresh(UrFigureArea *self)
{
    UrFigureAreaPrivate *area = ur_figure_area_get_instance_private(self);
    GtkWidget *widget = GTK_WIDGET(self);
    if (area->painting || area->painted || !gtk_widget_get_mapped(widget) ||
        gtk_widget_get_width(widget) < 1 || gtk_widget_get_height(widget) < 1 ||
        !needs_painting(self))
        return;
    Picture *picture = g_new(Picture, 1);
    *picture = (Picture){
        .source = area->source,
        .figure = ur_figure_ref(ur_figure_area_figure(self)),
        .view = area->view,
        .appearance = wanted_appearance(self),
        .software = ur_is_drawn_in_software(widget),
    };
    g_set_weak_pointer(&picture->area, self);
    area->source = (Source){0};
    area->view_changed = false;
    area->painting = picture;
    ur_draw_thread_submit(paint, on_painted, picture);
}

void ur_figure_area_build_figure(UrFigureArea *self, UrFigureBuilder build, void *data,
                                 GDestroyNotify free_data)
{
    UrFigureAreaPrivate *area = ur_figure_area_get_instance_private(self);
    clear_source(&area->source);
    area->source = (Source){build, data, free_data};
    refresh(self);
}

static UrFigure *ready_figure(const void *figure)
{
    return ur_figure_ref(figure);
}

void ur_figure_area_set_figure(UrFigureArea *self, const UrFigure *figure)
{
    ur_figure_area_build_figure(self, ready_figure, ur_figure_ref(figure),
                                (GDestroyNotify)ur_figure_unref);
}

static void drop_pictures(UrFigureAreaPrivate *area)
{
    if (area->painting)
        g_clear_weak_pointer(&area->painting->area);
    area->painting = NULL;
    clear_source(&area->source);
    g_clear_pointer(&area->painted, free_picture);
    g_clear_pointer(&area->shown, free_picture);
}

void ur_figure_area_clear(UrFigureArea *self)
{
    drop_pictures(ur_figure_area_get_instance_private(self));
    ur_figure_area_set_view(self, &(UrView){0});
    gtk_widget_queue_draw(GTK_WIDGET(self));
}

const UrFigure *ur_figure_area_figure(UrFigureArea *self)
{
    const UrFigureAreaPrivate *area = ur_figure_area_get_instance_private(self);
    return area->shown ? area->shown->figure : NULL;
}

const UrLayout *ur_figure_area_layout(UrFigureArea *self)
{
    static const UrLayout none;
    const UrFigureAreaPrivate *area = ur_figure_area_get_instance_private(self);
    return area->shown ? &area->shown->layout : &none;
}

bool ur_figure_area_is_drawn(UrFigureArea *self)
{
    const UrFigureAreaPrivate *area = ur_figure_area_get_instance_private(self);
    return !area->painting && !area->painted && !needs_painting(self);
}

const UrView *ur_figure_area_view(UrFigureArea *self)
{
    const UrFigureAreaPrivate *area = ur_figure_area_get_instance_private(self);
    return &area->view;
}

void ur_figure_area_set_view(UrFigureArea *self, const UrView *view)
{
    UrFigureAreaPrivate *area = ur_figure_area_get_instance_private(self);
    area->view = *view;
    area->view_changed = true;
    ur_figure_area_set_zoomed(self, !ur_view_is_home(view));
    refresh(self);
}

void ur_figure_area_set_zoomed(UrFigureArea *self, bool zoomed)
{
    UrFigureAreaPrivate *area = ur_figure_area_get_instance_private(self);
    if (area->zoomed == zoomed)
        return;
    area->zoomed = zoomed;
    g_object_notify_by_pspec(G_OBJECT(self), zoomed_property);
}

void ur_figure_area_reset_zoom(UrFigureArea *self)
{
    UR_FIGURE_AREA_GET_CLASS(self)->reset_zoom(self);
}

void ur_figure_area_set_faded(UrFigureArea *self, bool faded)
{
    UrFigureAreaPrivate *area = ur_figure_area_get_instance_private(self);
    if (area->faded != faded)
        gtk_widget_queue_draw(GTK_WIDGET(self));
    area->faded = faded;
}

static void snapshot_picture(UrFigureArea *self, const Picture *picture, GtkSnapshot *snapshot)
{
    const UrFigureAreaPrivate *area = ur_figure_area_get_instance_private(self);
    const graphene_rect_t bounds =
        GRAPHENE_RECT_INIT(0, 0, picture->appearance.width, picture->appearance.height);
    if (area->faded)
        gtk_snapshot_push_opacity(snapshot, 0.45);
    gtk_snapshot_append_node(snapshot, picture->node);
    if (area->faded)
        gtk_snapshot_pop(snapshot);

    const UrFigureAreaClass *class = UR_FIGURE_AREA_GET_CLASS(self);
    if (class->has_overlay && class->has_overlay(self)) {
        cairo_t *cr = gtk_snapshot_append_cairo(snapshot, &bounds);
        class->draw_overlay(self, &picture->appearance.style, cr);
        cairo_destroy(cr);
    }
}

/* GTK calls this after any change of size, scale, theme or font, so it also checks the picture. */
static void snapshot_area(GtkWidget *widget, GtkSnapshot *snapshot)
{
    UrFigureArea *self = UR_FIGURE_AREA(widget);
    const UrFigureAreaPrivate *area = ur_figure_area_get_instance_private(self);
    refresh(self);
    if (area->shown && area->shown->node)
        snapshot_picture(self, area->shown, snapshot);
    GTK_WIDGET_CLASS(ur_figure_area_parent_class)->snapshot(widget, snapshot);
}

static void get_property(GObject *object, guint id, GValue *value, GParamSpec *property)
{
    const UrFigureAreaPrivate *area = ur_figure_area_get_instance_private(UR_FIGURE_AREA(object));
    g_value_set_boolean(value, area->zoomed);
}

static void dispose(GObject *object)
{
    drop_pictures(ur_figure_area_get_instance_private(UR_FIGURE_AREA(object)));
    while (gtk_widget_get_first_child(GTK_WIDGET(object)))
        gtk_widget_unparent(gtk_widget_get_first_child(GTK_WIDGET(object)));
    G_OBJECT_CLASS(ur_figure_area_parent_class)->dispose(object);
}

static void ur_figure_area_class_init(UrFigureAreaClass *class)
{
    G_OBJECT_CLASS(class)->get_property = get_property;
    G_OBJECT_CLASS(class)->dispose = dispose;
    zoomed_property = g_param_spec_boolean("zoomed", NULL, NULL, FALSE, G_PARAM_READABLE);
    g_object_class_install_property(G_OBJECT_CLASS(class), 1, zoomed_property);
    shown_signal = ur_signal_new("shown", UR_TYPE_FIGURE_AREA);

    GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);
    widget->snapshot = snapshot_area;
    ur_set_template(widget, "figure-area");
    UR_BIND_CALLBACKS(widget, ur_figure_area_reset_zoom);
    gtk_widget_class_set_css_name(widget, "figurearea");
    gtk_widget_class_set_accessible_role(widget, GTK_ACCESSIBLE_ROLE_GROUP);
    gtk_widget_class_set_layout_manager_type(widget, GTK_TYPE_BIN_LAYOUT);
}

static void ur_figure_area_init(UrFigureArea *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    g_signal_connect_object(adw_style_manager_get_default(), "notify::dark",
                            G_CALLBACK(gtk_widget_queue_draw), self, G_CONNECT_SWAPPED);
}
