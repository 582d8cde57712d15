#include "app/software/picture.h"

cairo_t *ur_picture_begin(int width, int height, int scale)
{
    cairo_surface_t *surface =
        cairo_image_surface_create(CAIRO_FORMAT_ARGB32, width * scale, height * scale);
    cairo_surface_set_device_scale(surface, scale, scale);
    cairo_t *cr = cairo_create(surface);
    cairo_surface_destroy(surface);
    return cr;
}

GdkTexture *ur_picture_end(cairo_t *cr)
{
    cairo_surface_t *surface = cairo_surface_reference(cairo_get_target(cr));
    cairo_destroy(cr);
    cairo_surface_flush(surface);
    const int height = cairo_image_surface_get_height(surface);
    const size_t stride = cairo_image_surface_get_stride(surface);
    g_autoptr(GBytes) pixels =
        g_bytes_new_with_free_func(cairo_image_surface_get_data(surface), stride * height,
                                   (GDestroyNotify)cairo_surface_destroy, surface);
    if (cairo_surface_status(surface) != CAIRO_STATUS_SUCCESS)
        return NULL;
    return gdk_memory_texture_new(cairo_image_surface_get_width(surface), height,
                                  GDK_MEMORY_DEFAULT, pixels, stride);
}

bool ur_is_drawn_in_software(GtkWidget *widget)
{
    return GSK_IS_CAIRO_RENDERER(gtk_native_get_renderer(gtk_widget_get_native(widget)));
}

GskRenderNode *ur_picture_end_as_node(cairo_t *cr, int width, int height, bool software)
{
    const graphene_rect_t bounds = GRAPHENE_RECT_INIT(0, 0, width, height);
    if (!software) {
        g_autoptr(GdkTexture) texture = ur_picture_end(cr);
        return texture ? gsk_texture_node_new(texture, &bounds) : NULL;
    }
    GskRenderNode *node = gsk_cairo_node_new(&bounds);
    cairo_t *recording = gsk_cairo_node_get_draw_context(node);
    cairo_set_source_surface(recording, cairo_get_target(cr), 0, 0);
    cairo_set_operator(recording, CAIRO_OPERATOR_SOURCE);
    cairo_paint(recording);
    cairo_destroy(recording);
    cairo_destroy(cr);
    return node;
}
