#include "panes/geometry.h"

#include "core/number.h"
#include "panes/parts.h"
#include "plot/room-draw.h"
#include "room/images.h"
#include "scene/derived.h"
#include "scene/heads.h"
#include "scene/patterns.h"
#include "system/csv-writer.h"

static UrVector moved_by(UrVector point, UrVector shift, double times)
{
    for (int axis = 0; axis < 3; axis++)
        point.axis[axis] += times * shift.axis[axis];
    return point;
}

G_STATIC_ASSERT((int)UR_ROOM_SPEAKER == UR_SPEAKER && (int)UR_ROOM_MICROPHONE == UR_MICROPHONE &&
                (int)UR_ROOM_LISTENER == UR_LISTENER);

static char *label_of(UrPointKind kind, size_t index)
{
    return kind == UR_LISTENER
               ? g_strdup_printf(_("Listener %zu"), index + 1)
               /* Translators: short for loudspeaker 1 and microphone 1. */
               : g_strdup_printf(kind == UR_SPEAKER ? _("L%zu") : _("M%zu"), index + 1);
}

static char *label_of_set(UrPointKind kind, const size_t *members, size_t count)
{
    g_autofree char *first = label_of(kind, members[0]);
    if (count == 1)
        return g_steal_pointer(&first);
    const size_t last = members[count - 1];
    return g_strdup_printf("%s%s%zu", first, count == 2 ? "+" : "–", last + 1);
}

static void add_points(UrRoomSketch *sketch, const UrScene *scene, UrPointKind kind, size_t chosen)
{
    for (size_t n = 0; n < ur_scene_point_count(scene, kind); n++) {
        const UrPoint *point = ur_scene_point(scene, kind, n);
        size_t members[UR_MAX_POINTS], ears[2];
        const size_t count = ur_scene_set_of(scene, kind, n, members);
        bool is_chosen = kind == UR_LISTENER;
        for (size_t i = 0; i < count; i++)
            is_chosen |= members[i] == chosen;
        sketch->points[sketch->point_count++] = (UrRoomPoint){
            .position = point->position,
            .kind = (UrRoomPointKind)kind,
            .radius = kind == UR_LISTENER ? point->radius : 0,
            .chosen = is_chosen,
            .index = n,
            .label = members[0] == n ? label_of_set(kind, members, count) : NULL,
            .name = g_strdup(point->name),
            .aim =
                point->pattern ? ur_aim_direction(ur_scene_aim(scene, kind, n)) : (UrVector){{0}},
            .is_ear = ur_scene_find_ears(scene, kind, n, ears),
        };
    }
}

static void add_echoes(UrRoomSketch *sketch, UrVector speaker, UrVector microphone)
{
    g_autoptr(GArray) images = ur_images(sketch->size, speaker, microphone, sketch->view.order);
    sketch->echo_count = images->len;
    sketch->echoes = g_new0(UrRoomEcho, images->len);
    for (guint n = 0; n < images->len; n++) {
        const UrImage *image = &g_array_index(images, UrImage, n);
        UrRoomEcho *echo = &sketch->echoes[n];
        echo->order = ur_image_order(image);
        for (int a = 0; a < 3; a++)
            echo->image.axis[a] =
                sketch->centre.axis[a] + microphone.axis[a] + image->along[a].offset;
        ur_image_path(image, sketch->size, speaker, echo->path);
        for (int vertex = 0; vertex < echo->order + 2; vertex++)
            echo->path[vertex] = moved_by(echo->path[vertex], sketch->centre, 1);
    }
}

static void draw(const void *sketch, const UrStyle *style, cairo_t *cr, UrRect area)
{
    ur_room_draw(sketch, style, cr, area);
}

/* `echo` is NULL for a row that does not belong to an echo. */
static void write_row(GString *csv, const char *kind, size_t number, const char *name,
                      UrVector position, const UrRoomEcho *echo)
{
    ur_csv_text(csv, kind);
    ur_csv_number(csv, number);
    ur_csv_text(csv, name ? name : "");
    for (int axis = 0; axis < 3; axis++)
        ur_csv_number(csv, round(position.axis[axis] * 1e9) / 1e9);
    ur_csv_number(csv, echo ? (double)echo->order : NAN);
    ur_csv_number(csv, echo ? ur_distance(echo->image, echo->path[echo->order + 1]) : NAN);
    ur_csv_end_row(csv);
}

/* An image source is followed by its reflections in turn, under the same number. */
static void write_csv(const void *data, GString *csv)
{
    static const char *const columns[] = {"kind", "number", "name",  "x_m",
                                          "y_m",  "z_m",    "order", "path_m"};
    static const char *const kinds[] = {"speaker", "microphone", "listener"};
    const UrRoomSketch *sketch = data;
    for (size_t n = 0; n < G_N_ELEMENTS(columns); n++)
        ur_csv_text(csv, columns[n]);
    ur_csv_end_row(csv);
    write_row(csv, "corner", 1, NULL, moved_by(sketch->centre, sketch->size, -0.5), NULL);
    write_row(csv, "corner", 2, NULL, moved_by(sketch->centre, sketch->size, 0.5), NULL);
    for (size_t n = 0; n < sketch->point_count; n++) {
        const UrRoomPoint *point = &sketch->points[n];
        write_row(csv, kinds[point->kind], point->index + 1, point->name, point->position, NULL);
    }
    for (size_t n = 0; n < sketch->echo_count; n++) {
        const UrRoomEcho *echo = &sketch->echoes[n];
        write_row(csv, "image", n + 1, NULL, echo->image, echo);
        for (int vertex = 1; vertex <= echo->order; vertex++)
            write_row(csv, "reflection", n + 1, NULL, echo->path[vertex], echo);
    }
}

/* The drawing replaces this plot, whose marks only make the legend. */
static void add_legend(UrFigure *figure, const UrRoomView *view, bool has_listeners)
{
    static const struct {
        const char *path, *image, *brief;
    } orders[UR_MAX_ECHO_ORDER + 1] = {
        {N_("Direct sound"), NULL, N_("Direct")},
        {N_("First-order echoes"), N_("First-order images"), N_("1st order")},
        {N_("Second-order echoes"), N_("Second-order images"), N_("2nd order")},
        {N_("Third-order echoes"), N_("Third-order images"), N_("3rd order")},
    };
    UrPlot *plot = ur_figure_add_plot(figure, NULL, (UrAxis){0}, (UrAxis){0});
    ur_plot_mark(plot, (UrMark){UR_MARK_POINT, .label = _("Loudspeaker"),
                                .pen = ur_room_point_pen(UR_ROOM_SPEAKER)});
    ur_plot_mark(plot, (UrMark){UR_MARK_POINT, .label = _("Microphone"),
                                .pen = ur_room_point_pen(UR_ROOM_MICROPHONE)});
    if (has_listeners)
        ur_plot_mark(plot, (UrMark){UR_MARK_POINT, .label = _("Listener"),
                                    .pen = ur_room_point_pen(UR_ROOM_LISTENER)});
    for (int order = 0; order <= view->order; order++) {
        const bool image = view->show == UR_SHOW_IMAGES && order > 0;
        ur_plot_mark(plot, (UrMark){
                               image ? UR_MARK_POINT : UR_MARK_HORIZONTAL,
                               .label = _(image ? orders[order].image : orders[order].path),
                               .short_label = _(orders[order].brief),
                               .pen = image ? ur_room_image_pen(order) : ur_room_path_pen(order),
                           });
    }
}

static void describe(UrFigure *figure, const UrScene *scene, size_t speaker, size_t microphone,
                     const UrRoomView *view)
{
    const bool has_listeners = ur_scene_listening_kind(scene) == UR_LISTENER;
    UrRoomSketch *sketch = g_new(UrRoomSketch, 1);
    *sketch = (UrRoomSketch){
        .centre = ur_scene_centre(scene),
        .size = scene->room.size,
        .view = *view,
        .points = g_new(UrRoomPoint, scene->points.speaker_count + scene->points.microphone_count +
                                         scene->points.listener_count),
    };
    add_points(sketch, scene, UR_SPEAKER, speaker);
    add_points(sketch, scene, UR_MICROPHONE, microphone);
    if (has_listeners)
        add_points(sketch, scene, UR_LISTENER, 0);
    add_echoes(sketch, ur_scene_centred(scene, UR_SPEAKER, speaker),
               ur_scene_centred(scene, UR_MICROPHONE, microphone));

    figure->custom = (UrCustomDrawing){.draw = draw,
                                       .write_csv = write_csv,
                                       .free_data = (GDestroyNotify)ur_room_sketch_free,
                                       .data = sketch};
    figure->subtitle = g_strdup_printf(_("%s × %s × %s m; loudspeaker %zu to microphone %zu"),
                                       ur_number_significant(scene->room.size.x, 4).text,
                                       ur_number_significant(scene->room.size.y, 4).text,
                                       ur_number_significant(scene->room.size.z, 4).text,
                                       speaker + 1, microphone + 1);
    ur_figure_note_guess(figure, scene);
    add_legend(figure, view, has_listeners);
}

UrFigure *ur_geometry_figure(const UrScene *scene, size_t speaker, size_t microphone,
                             const UrRoomView *view)
{
    UrFigure *figure = ur_figure_new(_(ur_pane_geometry.title));
    describe(figure, scene, speaker, microphone, view);
    return figure;
}

bool ur_pane_is_geometry(const UrPane *pane)
{
    return pane == &ur_pane_geometry;
}

const UrRoomSketch *ur_geometry_sketch(const UrFigure *figure)
{
    return figure->custom.data;
}

const UrRoomPoint *ur_geometry_point(const UrRoomSketch *sketch, UrPointKind kind, size_t index)
{
    for (size_t n = 0; n < sketch->point_count; n++)
        if (sketch->points[n].kind == (UrRoomPointKind)kind && sketch->points[n].index == index)
            return &sketch->points[n];
    return NULL;
}

char *ur_geometry_point_title(const UrScene *scene, UrPointKind kind, size_t index)
{
    g_autofree char *name = ur_point_name(scene, kind, index);
    size_t ears[2];
    if (ur_scene_find_ears(scene, kind, index, ears))
        return g_strdup_printf(
            kind == UR_LISTENER
                ? (index == ears[0] ? _("Listener %s, left ear") : _("Listener %s, right ear"))
            : index == ears[0] ? _("Microphone %s, left ear")
                               : _("Microphone %s, right ear"),
            name);
    return g_strdup_printf(kind == UR_SPEAKER      ? _("Loudspeaker %s")
                           : kind == UR_MICROPHONE ? _("Microphone %s")
                                                   : _("Listener %s"),
                           name);
}

static void fill(UrFigure *figure, const UrPaneInput *input, size_t variant)
{
    const UrRoomView view = ur_room_view_default((UrRoomShow)variant);
    describe(figure, input->scene, input->speaker, input->microphone, &view);
}

static const UrPaneVariant variants[] = {
    [UR_SHOW_OVERVIEW] = {"overview", N_("Overview")},
    [UR_SHOW_3D] = {"3d", N_("3-D")},
    [UR_SHOW_PLAN] = {"plan", N_("Plan")},
    [UR_SHOW_FRONT] = {"elevation", N_("Front elevation")},
    [UR_SHOW_SIDE] = {"side", N_("Side elevation")},
    [UR_SHOW_IMAGES] = {"images", N_("Image sources")},
    {NULL},
};

const UrPane ur_pane_geometry = {
    .id = "geometry",
    .title = N_("Room"),
    .help = N_("Where the loudspeakers, microphones and listeners are, and the paths by which the "
               "chosen pair’s first echoes arrive."),
    .variants = variants,
    .per_pair = true,
    .fill = fill,
};
