#include "app/software/renderer.h"

#include <gtk/gtk.h>
#include <stdbool.h>

static bool has_graphics_card(void)
{
    return g_file_test("/dev/dri/renderD128", G_FILE_TEST_EXISTS) ||
           g_file_test("/dev/nvidia0", G_FILE_TEST_EXISTS) ||
           g_file_test("/dev/dxg", G_FILE_TEST_EXISTS);
}

void ur_renderer_choose(void)
{
    if (!has_graphics_card())
        g_setenv("GSK_RENDERER", "cairo", FALSE);
    if (g_strcmp0(g_getenv("GSK_RENDERER"), "cairo") != 0)
        return;
    /* GTK would still load OpenGL. The switch moved in 4.16, which complains of the old one. */
    if (gtk_get_minor_version() >= 16)
        g_setenv("GDK_DISABLE", "gl,vulkan", FALSE);
    else
        g_setenv("GDK_DEBUG", "gl-disable", FALSE);
}
