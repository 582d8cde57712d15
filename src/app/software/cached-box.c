#include "app/software/cached-box.h"

#include "app/software/picture.h"

static void snapshot_children(GtkWidget *widget, GtkSnapshot *snapshot)
{
    for (GtkWidget *child = gtk_widget_get_first_child(widget); child;
         child = gtk_widget_get_next_sibling(child))
        gtk_widget_snapshot_child(widget, child, snapshot);
}

static void append_as_picture(GtkSnapshot *snapshot, GskRenderNode *node, int scale)
{
    graphene_rect_t bounds;
    gsk_render_node_get_bounds(node, &bounds);
    graphene_rect_round_extents(&bounds, &bounds);
    const int width = (int)bounds.size.width, height = (int)bounds.size.height;
    cairo_t *cr = ur_picture_begin(width, height, scale);
    cairo_translate(cr, -bounds.origin.x, -bounds.origin.y);
    gsk_render_node_draw(node, cr);
    g_autoptr(GskRenderNode) picture = ur_picture_end_as_node(cr, width, height, true);

    gtk_snapshot_save(snapshot);
    gtk_snapshot_translate(snapshot, &bounds.origin);
    gtk_snapshot_append_node(snapshot, picture);
    gtk_snapshot_restore(snapshot);
}

void ur_cached_snapshot(GtkWidget *widget, GtkSnapshot *snapshot)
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

struct _UrCachedBox {
    GtkBox parent;
};

G_DEFINE_FINAL_TYPE(UrCachedBox, ur_cached_box, GTK_TYPE_BOX)

static void ur_cached_box_class_init(UrCachedBoxClass *class)
{
    GTK_WIDGET_CLASS(class)->snapshot = ur_cached_snapshot;
}

static void ur_cached_box_init(UrCachedBox *self)
{
}
