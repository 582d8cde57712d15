#include "app/views/still.h"

#include "app/views/painter.h"

static void snapshot_children(GtkWidget *widget, GtkSnapshot *snapshot)
{
    for (GtkWidget *child = gtk_widget_get_first_child(widget); child;
         child = gtk_widget_get_next_sibling(child))
        gtk_widget_snapshot_child(widget, child, snapshot);
}

/* A list holds many more rows than it shows, and GTK would draw those that are clipped away too. */
static void draw_within(GskRenderNode *node, graphene_rect_t sight, cairo_t *cr)
{
    graphene_rect_t bounds;
    gsk_render_node_get_bounds(node, &bounds);
    if (!graphene_rect_intersection(&bounds, &sight, &sight))
        return;
    const GskRenderNodeType type = gsk_render_node_get_node_type(node);
    if (type == GSK_CONTAINER_NODE) {
        for (guint n = 0; n < gsk_container_node_get_n_children(node); n++)
            draw_within(gsk_container_node_get_child(node, n), sight, cr);
    } else if (type == GSK_CLIP_NODE) {
        const graphene_rect_t *clip = gsk_clip_node_get_clip(node);
        cairo_save(cr);
        cairo_rectangle(cr, clip->origin.x, clip->origin.y, clip->size.width, clip->size.height);
        cairo_clip(cr);
        draw_within(gsk_clip_node_get_child(node), sight, cr);
        cairo_restore(cr);
    } else if (type == GSK_TRANSFORM_NODE &&
               gsk_transform_get_category(gsk_transform_node_get_transform(node)) ==
                   GSK_TRANSFORM_CATEGORY_2D_TRANSLATE) {
        float right = 0, down = 0;
        gsk_transform_to_translate(gsk_transform_node_get_transform(node), &right, &down);
        cairo_translate(cr, right, down);
        draw_within(gsk_transform_node_get_child(node),
                    *graphene_rect_offset(&sight, -right, -down), cr);
        cairo_translate(cr, -right, -down);
    } else {
        gsk_render_node_draw(node, cr);
    }
}

static void append_as_picture(GtkSnapshot *snapshot, GskRenderNode *node, int scale)
{
    graphene_rect_t bounds;
    gsk_render_node_get_bounds(node, &bounds);
    graphene_rect_round_extents(&bounds, &bounds);
    const int width = (int)bounds.size.width, height = (int)bounds.size.height;
    cairo_t *cr = ur_picture_begin(width, height, scale);
    cairo_translate(cr, -bounds.origin.x, -bounds.origin.y);
    draw_within(node, bounds, cr);
    g_autoptr(GskRenderNode) picture = ur_picture_end_as_node(cr, width, height, true);

    gtk_snapshot_save(snapshot);
    gtk_snapshot_translate(snapshot, &bounds.origin);
    gtk_snapshot_append_node(snapshot, picture);
    gtk_snapshot_restore(snapshot);
}

void ur_still_snapshot(GtkWidget *widget, GtkSnapshot *snapshot)
{
    if (!ur_is_drawn_in_software(widget)) {
        snapshot_children(widget, snapshot);
        return;
    }
    GtkSnapshot *children = gtk_snapshot_new();
    snapshot_children(widget, children);
    g_autoptr(GskRenderNode) node = gtk_snapshot_free_to_node(children);
    if (node)
        append_as_picture(snapshot, node, gtk_widget_get_scale_factor(widget));
}

struct _UrStillBox {
    GtkBox parent;
};

G_DEFINE_FINAL_TYPE(UrStillBox, ur_still_box, GTK_TYPE_BOX)

static void ur_still_box_class_init(UrStillBoxClass *class)
{
    GTK_WIDGET_CLASS(class)->snapshot = ur_still_snapshot;
}

static void ur_still_box_init(UrStillBox *self)
{
}
