#include "panes/parts.h"

static const UrPane *const panes[] = {
    &ur_pane_geometry,      &ur_pane_waveform,  &ur_pane_inversion, &ur_pane_output,
    &ur_pane_mse,           &ur_pane_decay,     &ur_pane_clarity,   &ur_pane_dr_tau,
    &ur_pane_dr_absorption, &ur_pane_dr_beta,   &ur_pane_dr_delay,  &ur_pane_frequency,
    &ur_pane_sweet_spot,    &ur_pane_wall_loss, &ur_pane_air_loss,  &ur_pane_shots,
    &ur_pane_pulse,         &ur_pane_polar,     &ur_pane_noise,
};

size_t ur_pane_count(void)
{
    return G_N_ELEMENTS(panes);
}

const UrPane *ur_pane_at(size_t index)
{
    g_assert(index < ur_pane_count());
    return panes[index];
}

const UrPane *ur_pane_find(const char *id)
{
    for (size_t p = 0; p < ur_pane_count(); p++) {
        if (g_strcmp0(ur_pane_at(p)->id, id) == 0)
            return ur_pane_at(p);
    }
    return NULL;
}

size_t ur_pane_variant_count(const UrPane *pane)
{
    size_t count = 0;
    while (pane->variants && pane->variants[count].id)
        count++;
    return MAX(count, 1);
}

int ur_pane_find_variant(const UrPane *pane, const char *id)
{
    for (int v = 0; pane->variants && pane->variants[v].id; v++) {
        if (g_strcmp0(pane->variants[v].id, id) == 0)
            return v;
    }
    return -1;
}

size_t ur_pane_usual_microphone(const UrScene *scene)
{
    return ur_scene_listening_kind(scene) == UR_LISTENER
               ? ur_nearest_point(scene, UR_MICROPHONE, scene->points.listeners[0].position)
               : 0;
}

static bool uses_result(const UrPane *pane, const UrPaneInput *input)
{
    return pane->needs & UR_NEEDS_RESULT &&
           !(pane->needs & UR_NEEDS_RECORDINGS && input->recordings);
}

/* Fills in the input's defaults. A result is shown with the scene that it was computed from, even
 * if the user has edited the scene since. */
static UrPaneInput complete(const UrPane *pane, UrPaneInput input)
{
    input.varied = pane->varied;
    if (input.result && (!input.scene || uses_result(pane, &input)))
        input.scene = input.result->scene;
    if (uses_result(pane, &input))
        input.recordings = input.result ? input.result->truth->recordings : NULL;
    if (input.scene) {
        input.speaker = MIN(input.speaker, MAX(input.scene->points.speaker_count, 1) - 1);
        input.microphone = MIN(input.microphone, MAX(input.scene->points.microphone_count, 1) - 1);
    }
    return input;
}

UrFigure *ur_pane_build(const UrPane *pane, size_t variant, const UrPaneInput *input)
{
    UrFigure *figure = ur_figure_new(_(pane->title));
    const UrPaneInput whole = complete(pane, *input);
    if (!whole.scene || (uses_result(pane, input) && !whole.result))
        ur_figure_refuse(figure, _("There is no result yet."));
    else
        pane->fill(figure, &whole, variant < ur_pane_variant_count(pane) ? variant : 0);
    ur_figure_fit(figure);
    return figure;
}

static bool same_result(const UrPane *pane, const UrResult *a, const UrResult *b)
{
    return a == b ||
           (pane->unfiltered && a && b && a->truth == b->truth && a->responses == b->responses);
}

bool ur_pane_holds(const UrPane *pane, const UrPaneInput *a, const UrPaneInput *b)
{
    if (pane->per_pair && (a->speaker != b->speaker || a->microphone != b->microphone))
        return false;
    if (pane->needs & UR_NEEDS_SWEET_SPOT)
        return a->sweet_spot == b->sweet_spot;
    if (pane->needs & UR_NEEDS_DR_CURVE && a->curves[pane->varied] != b->curves[pane->varied])
        return false;
    if (pane->needs & (UR_NEEDS_RESULT | UR_NEEDS_DR_CURVE) &&
        (!same_result(pane, a->result, b->result) || a->pinned != b->pinned ||
         a->recordings != b->recordings))
        return false;
    if (uses_result(pane, a))
        return true;
    const UrScene *first = complete(pane, *a).scene, *second = complete(pane, *b).scene;
    return first == second || (first && second && ur_scene_equal(first, second));
}
