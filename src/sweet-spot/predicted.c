#include "sweet-spot/predicted.h"

#include "core/decibel.h"
#include "io/resample.h"
#include "scene/derived.h"
#include "scene/patterns.h"
#include "scene/routing.h"
#include "scoring/scoring.h"

/* Resampling between two made-up rates this high scales time to a millionth. */
enum { FINE_RATE = 1000000 };

/* One seed for every place, so that neighbouring places differ by the field and not by chance. */
static UrTruth *draw_at(const UrPrediction *prediction, const UrTransducer *pattern, UrVector point,
                        double speed_ratio)
{
    const UrRequest *request = prediction->request;
    g_autoptr(UrSignals) drawn =
        ur_scene_inverse(prediction->scene)
            ->for_listeners->draw(&request->input, prediction->prepared, point, pattern, 1);
    if (!drawn)
        return NULL;
    drawn->rate = FINE_RATE;
    g_autoptr(UrSignals) quicker =
        ur_resample_response(drawn, (int)lrint(FINE_RATE / speed_ratio), NULL);
    if (!quicker)
        return NULL;
    quicker->rate = request->setup.sampling.rate;
    UrSetup setup = request->setup;
    setup.room.speed *= speed_ratio;
    setup.microphone_count = 1;
    setup.microphones[0] = point;
    return ur_truth_new(quicker, NULL, &setup, prediction->scene->scoring.band);
}

UrScore ur_predict_moved(const UrPrediction *prediction, const UrScene *moved, double speed_ratio)
{
    const UrRequest *request = prediction->request;
    const UrRouting *routing = &request->routing;
    const UrForListeners *inverse = ur_scene_inverse(prediction->scene)->for_listeners;
    const UrPointKind kind = ur_scene_listening_kind(moved);
    const size_t listeners = routing->listener_count, inputs = routing->input_count;
    const size_t each = routing->is_for_speakers ? inputs : 1;
    g_autofree UrScore *rows = g_new0(UrScore, (listeners * each));
    g_autofree UrRowCurves *curves = g_new0(UrRowCurves, each);
    g_autofree double *own = g_new0(double, inputs);
    g_autofree double *everywhere = g_new0(double, inputs);
    for (size_t listener = 0; listener < listeners; listener++) {
        const UrVector point = ur_scene_centred(moved, kind, listener);
        UrTransducer pattern = routing->listeners[listener].pattern;
        pattern.aim = ur_scene_transducer(moved, kind, listener).aim;
        g_autoptr(UrTruth) truth = draw_at(prediction, &pattern, point, speed_ratio);
        if (!truth)
            return ur_score_mean(NULL, 0);
        g_autoptr(UrRoomPaths) room =
            ur_room_paths_new(truth->responses, prediction->filters->length, true, NULL);
        const UrTrial trial = {prediction->filters, truth, room};
        UrScore *here = rows + listener * each;
        for (size_t i = 0; i < each; i++) {
            here[i].input = routing->is_for_speakers ? i : listener;
            here[i].plain = routing->own_speakers[here[i].input];
            here[i].due = inverse->due(&request->input, prediction->prepared, here[i].input, point);
        }
        ur_score_rows(&trial, &prediction->scene->scoring, here, curves, each);
        for (size_t i = 0; i < each; i++)
            ur_row_curves_clear(&curves[i]);
        if (routing->is_for_speakers || listeners == 1)
            continue;
        own[listener] = -everywhere[listener];
        ur_add_heard_energies(&trial, 0, everywhere);
        own[listener] += everywhere[listener];
    }
    for (size_t i = 0; !routing->is_for_speakers && listeners > 1 && i < listeners; i++)
        rows[i].separation_db = ur_db_from_power(own[i] / (everywhere[i] - own[i]));
    return ur_score_mean(rows, listeners * each);
}
