#include "app/views/pane-feed.h"

/* The session's values last only until its next change, so `input` points to references and
 * copies of its own. */
struct UrPaneOrder {
    const UrPane *pane;
    size_t variant;
    UrPaneInput input;
    UrScene *scene;
    UrResult *result, *pinned;
    GBytes *extra;
};

UrExtra ur_pane_extra(const UrPane *pane)
{
    if (pane->needs & UR_NEEDS_DR_CURVE)
        return (UrExtra)pane->varied;
    return pane->needs & UR_NEEDS_SWEET_SPOT ? UR_EXTRA_SWEET_SPOT : UR_EXTRA_COUNT;
}

static UrFigure *build(const void *data)
{
    const UrPaneOrder *order = data;
    return ur_pane_build(order->pane, order->variant, &order->input);
}

static void clear_order(void *data)
{
    UrPaneOrder *order = data;
    g_clear_pointer(&order->scene, ur_scene_free);
    g_clear_pointer(&order->result, ur_result_unref);
    g_clear_pointer(&order->pinned, ur_result_unref);
    g_bytes_unref(order->extra);
}

void ur_pane_order_unref(UrPaneOrder *order)
{
    g_atomic_rc_box_release_full(order, clear_order);
}

/* An extra that has not changed keeps its address, by which ur_pane_holds knows it. */
static const void *keep_extra(UrPaneOrder *order, const UrPaneOrder *last, const void *value,
                              size_t size)
{
    if (!value)
        return NULL;
    g_autoptr(GBytes) copy = g_bytes_new(value, size);
    const bool unchanged = last && last->extra && g_bytes_equal(last->extra, copy);
    order->extra = g_bytes_ref(unchanged ? last->extra : copy);
    return g_bytes_get_data(order->extra, NULL);
}

void ur_pane_feed(UrFigureArea *area, UrSession *session, const UrPane *pane, size_t variant,
                  UrPaneOrder **last)
{
    const UrResult *result = ur_session_result(session), *pinned = ur_session_pinned(session);
    UrPaneOrder *order = g_atomic_rc_box_new(UrPaneOrder);
    *order = (UrPaneOrder){
        .pane = pane,
        .variant = variant,
        .result = result ? ur_result_ref(result) : NULL,
        .pinned = pinned ? ur_result_ref(pinned) : NULL,
    };
    if (!result || !(pane->needs & UR_NEEDS_RESULT))
        order->scene = ur_scene_copy(ur_session_scene(session));
    order->input = (UrPaneInput){
        .scene = order->scene,
        .result = order->result,
        .pinned = order->pinned,
        .speaker = ur_session_speaker(session),
        .microphone = ur_session_microphone(session),
    };
    if (pane->needs & UR_NEEDS_DR_CURVE)
        order->input.curves[pane->varied] =
            keep_extra(order, *last, ur_session_dr_curve(session, pane->varied), sizeof(UrDrCurve));
    else if (pane->needs & UR_NEEDS_SWEET_SPOT)
        order->input.sweet_spot =
            keep_extra(order, *last, ur_session_sweet_spot(session), sizeof(UrSweetSpot));

    if (!*last || !ur_pane_holds(pane, &(*last)->input, &order->input))
        ur_figure_area_build_figure(area, build, g_atomic_rc_box_acquire(order),
                                    (GDestroyNotify)ur_pane_order_unref);
    g_clear_pointer(last, ur_pane_order_unref);
    *last = order;
}
