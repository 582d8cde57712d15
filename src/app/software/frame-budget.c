#include "app/software/frame-budget.h"

#include "app/software/picture.h"

enum { PIXELS_PER_FRAME = 200000 };

typedef struct {
    double cost;
    UrWidgetUpdate update;
} Request;

/* A frame's first request is granted whatever its size, or a large one would wait for ever. */
static bool claim_pixels(GdkFrameClock *clock, double pixels)
{
    static gint64 frame_time;
    static double claimed;
    if (frame_time != gdk_frame_clock_get_frame_time(clock))
        claimed = 0;
    frame_time = gdk_frame_clock_get_frame_time(clock);
    if (claimed > 0 && claimed + pixels > PIXELS_PER_FRAME)
        return false;
    claimed += pixels;
    return true;
}

static gboolean on_tick(GtkWidget *widget, GdkFrameClock *clock, void *data)
{
    const Request *request = data;
    const double scale = gtk_widget_get_scale_factor(widget);
    if (!claim_pixels(clock, request->cost * scale * scale * gtk_widget_get_width(widget) *
                                 gtk_widget_get_height(widget)))
        return G_SOURCE_CONTINUE;
    request->update(widget);
    return G_SOURCE_REMOVE;
}

void ur_frame_budget_queue(GtkWidget *widget, double cost, UrWidgetUpdate update)
{
    if (!gtk_widget_get_mapped(widget) || !ur_is_drawn_in_software(widget)) {
        update(widget);
        return;
    }
    const Request request = {cost, update};
    gtk_widget_add_tick_callback(widget, on_tick, g_memdup2(&request, sizeof request), g_free);
}
