/* What the tests of the panes share. */
#pragma once

#include "app/views/pane-frame.h"
#include "app/views/pane-grid.h"
#include "harness.h"

static inline UrPaneGrid *ur_test_grid(GtkWindow *window)
{
    return UR_PANE_GRID(ur_test_find(window, "UrPaneGrid"));
}

/* Until the result and the curves are whole, and every pane shows them. */
static inline void ur_wait_for_panes(GtkWindow *window)
{
    UrSession *session = ur_test_session(window);
    UrPaneGrid *grid = ur_test_grid(window);
    ur_wait_for_result(session);
    ur_wait_for_frame(GTK_WIDGET(window));
    ur_wait_until(!ur_session_extras_pending(session) && ur_pane_grid_is_drawn(grid));
}

static inline GtkWindow *ur_test_open_panes(const UrScene *scene)
{
    GtkWindow *window = ur_test_open(scene);
    ur_wait_for_panes(window);
    return window;
}

static inline UrPaneFrame *ur_test_frame(GtkWindow *window, const char *pane_id)
{
    return UR_PANE_FRAME(ur_test_find(ur_test_grid(window), pane_id));
}

static inline UrFigureArea *ur_test_area(GtkWindow *window, const char *pane_id)
{
    return ur_pane_frame_area(ur_test_frame(window, pane_id));
}
