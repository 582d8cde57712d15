#include "app/views/turn.h"

#include "app/views/painter.h"

enum { PIXELS_A_FRAME = 200000 };

typedef struct {
    double effort;
    UrTurn turn;
} Request;

/* The first to ask in a frame is served whatever its size. */
static bool claim_room(GdkFrameClock *clock, double pixels)
{
    static gint64 frame_time;
    static double claimed;
    if (frame_time != gdk_frame_clock_get_frame_time(clock))
        claimed = 0;
    frame_time = gdk_frame_clock_get_frame_time(clock);
    if (claimed > 0 && claimed + pixels > PIXELS_A_FRAME)
        return false;
    claimed += pixels;
    return true;
}

static gboolean on_tick(GtkWidget *widget, GdkFrameClock *clock, void *data)
{
    const Request *request = data;
    const double scale = gtk_widget_get_scale_factor(widget);
    if (!claim_room(clock, request->effort * scale * scale * gtk_widget_get_width(widget) *
                               gtk_widget_get_height(widget)))
        return G_SOURCE_CONTINUE;
    request->turn(widget);
    return G_SOURCE_REMOVE;
}

void ur_take_turn(GtkWidget *widget, double effort, UrTurn turn)
{
    if (!gtk_widget_get_mapped(widget) || !ur_is_drawn_in_software(widget)) {
        turn(widget);
        return;
    }
    const Request request = {effort, turn};
    gtk_widget_add_tick_callback(widget, on_tick, g_memdup2(&request, sizeof request), g_free);
}
