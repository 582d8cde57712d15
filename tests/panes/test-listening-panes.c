/* The panes and the report for every method, and for filters that are designed for listeners. */
#include "panes/geometry-edit.h"
#include "panes/geometry.h"
#include "panes/pane-cache.h"
#include "panes/report.h"
#include "plot/room-projection.h"
#include "scene/parameter.h"
#include "support/panes.h"
#include "support/recording.h"
#include "support/rooms.h"
#include "support/support.h"

enum { RATE = 4000, SPEAKERS = 3, MICROPHONES = 4 };

typedef enum { NOTHING, EVERY_PAIR, ALL_BUT_ONE, ONE_MICROPHONE } Recorded;

/* `settings` are separated by semicolons. */
static void assign(UrScene *scene, const char *settings)
{
    g_auto(GStrv) assignments = g_strsplit(settings, ";", -1);
    for (char **assignment = assignments; *assignment; assignment++) {
        g_autoptr(GError) error = NULL;
        ur_scene_assign(scene, *assignment, &error);
        g_assert_no_error(error);
    }
}

/* Three microphones are around the listener, and the fourth is far off. */
static UrScene *new_seat(Recorded recorded, const char *settings)
{
    UrScene *scene = ur_test_room(SPEAKERS, 0, RATE);
    assign(scene,
           "room.absorption=0.3;simulation.length=800;evaluation.align=none;"
           "microphone 1.position=3 2 1.2;microphone 2.position=3.06 2 1.2;"
           "microphone 3.position=3 2.06 1.2;microphone 4.position=4.2 3.1 1.7;"
           "listener 1.position=3.04 2.01 1.2;inversion.method=causal;inversion.delay=0.025");
    g_autoptr(UrPipeline) pipeline = ur_pipeline_new();
    g_autoptr(UrSignals) room = ur_pipeline_responses(pipeline, scene, NULL, NULL);
    const char *path = ur_test_save("room.wav", room);
    const size_t pairs[] = {0, room->channels, room->channels, SPEAKERS};
    for (size_t pair = recorded == ALL_BUT_ONE; pair < pairs[recorded]; pair++)
        ur_test_measure(scene, ur_signals_input(room, pair), ur_signals_output(room, pair), path)
            ->channel = (int)pair + 1;
    assign(scene, settings);
    return scene;
}

static UrResult *run(Recorded recorded, const char *settings, bool preview)
{
    g_autoptr(UrScene) scene = new_seat(recorded, settings);
    g_autoptr(UrPipeline) pipeline = ur_pipeline_new();
    g_autoptr(GError) error = NULL;
    UrResult *result =
        (preview ? ur_pipeline_preview : ur_pipeline_run)(pipeline, scene, NULL, &error);
    g_assert_no_error(error);
    return result;
}

#define STEREO "inversion.inputs=speakers;speaker 2.role=support"
#define TWO_LISTENERS "listener 2.position=1.5 3 1.2"

static void test_every_method_and_input(void)
{
    static const struct {
        Recorded recorded;
        const char *settings;
        bool preview;
    } cases[] = {
        {NOTHING, STEREO},
        {NOTHING, TWO_LISTENERS ";inversion.knowledge=recordings;evaluation.band=200 1000"},
        {EVERY_PAIR, STEREO ";inversion.target=flat", true},
        {EVERY_PAIR, TWO_LISTENERS ";inversion.knowledge=recordings"},
        {ALL_BUT_ONE, STEREO},
        {ONE_MICROPHONE, ""},
        {ALL_BUT_ONE, STEREO ";inversion.method=robust"},
        {ALL_BUT_ONE, STEREO ";inversion.method=windowed;inversion.mode=scalar"},
    };
    g_autoptr(UrResult) pinned = NULL;
    for (size_t n = 0; n < G_N_ELEMENTS(cases); n++) {
        g_autoptr(UrResult) result = run(cases[n].recorded, cases[n].settings, cases[n].preview);
        UrPaneInput input = {.result = result, .pinned = pinned, .speaker = n % SPEAKERS};
        ur_test_every_pane(&input);
        /* Drawing is slow, so the other pairs are only built. */
        for (size_t pair = 0; pair < (size_t)SPEAKERS * MICROPHONES; pair++) {
            input.speaker = pair % SPEAKERS;
            input.microphone = pair / SPEAKERS;
            for (size_t p = 0; p < ur_pane_count(); p++) {
                const UrPane *pane = ur_pane_at(p);
                g_autoptr(UrFigure) figure =
                    ur_pane_build(pane, ur_pane_variant_count(pane) - 1, &input);
                g_assert_true(figure->message || figure->plot_count > 0);
            }
        }
        ur_result_unref(pinned);
        pinned = g_steal_pointer(&result);
    }
}

static void test_rows_say_what_they_are(void)
{
    g_autoptr(UrResult) result = run(ALL_BUT_ONE, STEREO, false);
    g_autoptr(UrFigure) support = ur_test_pane(
        "inversion", NULL, (UrPaneInput){.result = result, .speaker = 1, .microphone = 1});
    ur_assert_contains(support->subtitle, "Loudspeaker 1 to microphone 2");
    ur_assert_contains(support->note, "designed without this microphone");
    const UrSeries *filter = support->plots[1].series->pdata[0];
    g_assert_true(filter->y == ur_signals_at(result->filters, 1, 0));
    g_autoptr(UrFigure) far = ur_test_pane(
        "inversion", NULL, (UrPaneInput){.result = result, .speaker = 2, .microphone = 3});
    ur_assert_contains(far->note, "outside");
    filter = far->plots[1].series->pdata[0];
    g_assert_true(filter->y == ur_signals_at(result->filters, 2, 1));
    g_autoptr(UrFigure) lacking = ur_test_pane("output", NULL, (UrPaneInput){.result = result});
    ur_assert_contains(lacking->message, "Microphone 1 lacks");

    g_autoptr(UrResult) preview = run(EVERY_PAIR, "listener 2.position=4.1 3 1.7", true);
    g_autoptr(UrFigure) predicted =
        ur_test_pane("decay", NULL, (UrPaneInput){.result = preview, .microphone = 3});
    ur_assert_contains(predicted->subtitle, "Listener 2");
    ur_assert_contains(predicted->note, "predicted");
}

static void test_octaves_are_the_scores(void)
{
    g_autoptr(UrResult) result = run(EVERY_PAIR, "", false);
    g_autoptr(UrFigure) figure = ur_test_pane("clarity", "all", (UrPaneInput){.result = result});
    const size_t octave = 4; /* 500 Hz */
    double sum = 0, worst = INFINITY, lead_in = 0;
    for (size_t row = 0; row < 3; row++) {
        const UrListeningGains gains = result->scores[row].listening.octaves[octave];
        sum += gains.clarity_gain_db;
        worst = fmin(worst, gains.clarity_gain_db);
        lead_in += gains.lead_in_db;
    }
    g_assert_cmpfloat_with_epsilon(ur_test_value_at(ur_test_series(figure, 0, "Mean"), 499),
                                   sum / 3, 1e-4);
    g_assert_cmpfloat_with_epsilon(ur_test_value_at(ur_test_series(figure, 0, "Lowest"), 499),
                                   worst, 1e-4);
    g_assert_cmpfloat_with_epsilon(ur_test_value_at(ur_test_series(figure, 2, "Mean"), 499),
                                   lead_in / 3, 1e-4);
    g_assert_cmpfloat_with_epsilon(
        ur_test_value_at(ur_test_series(figure, 0, "Outside the radius"), 499),
        result->scores[3].listening.octaves[octave].clarity_gain_db, 1e-4);
}

static void test_target(void)
{
    g_autoptr(UrResult) result = run(EVERY_PAIR, "inversion.target=flat;inversion.tilt=-2", false);
    g_autoptr(UrFigure) figure = ur_test_pane("frequency", NULL, (UrPaneInput){.result = result});
    const UrSeries *target = ur_test_series(figure, 0, "Target");
    g_assert_cmpfloat_with_epsilon(ur_test_value_at(target, 250) - ur_test_value_at(target, 1000),
                                   4, 0.1);
    const UrSeries *after = ur_test_series(figure, 0, "After");
    double excess = 0;
    for (int step = 0; step < 60; step++)
        excess += ur_test_value_at(after, 125 * exp2(step / 20.0)) -
                  ur_test_value_at(target, 125 * exp2(step / 20.0));
    g_assert_cmpfloat_with_epsilon(excess / 60, 0, 1.5);
}

static void test_clarity_is_the_causal_default(void)
{
    g_autoptr(UrScene) causal = new_seat(NOTHING, "");
    g_autoptr(UrScene) windowed =
        new_seat(NOTHING, "inversion.method=windowed;inversion.mode=matrix");
    UrDrCurve curve = {UR_VARY_DELAY, 2, 2, {0.01, 0.1}, {true, true}};
    curve.means[0][UR_MODE_MATRIX] = (UrScore){.matched_dr_db = 9};
    curve.means[1][UR_MODE_MATRIX] = (UrScore){.listening.total.clarity_gain_db = 4};
    g_autofree UrSweetSpot *spot = g_new0(UrSweetSpot, 1);
    spot->offsets[UR_SWEET_MAP_SIDE - 1] = 1;
    spot->map[0][0] = (UrSweetScore){.matched_dr_db = 9, .clarity_gain_db = 4};
    const struct {
        const UrScene *scene;
        const char *variant;
        double shown;
    } cases[] = {{causal, NULL, 4}, {windowed, NULL, 9}, {windowed, "clarity", 4}};
    for (size_t n = 0; n < G_N_ELEMENTS(cases); n++) {
        const UrPaneInput input = {cases[n].scene, .curves[UR_VARY_DELAY] = &curve,
                                   .sweet_spot = spot};
        g_autoptr(UrFigure) delay = ur_test_pane("dr-delay", cases[n].variant, input);
        g_assert_cmpfloat(ur_test_mark(delay, 0, "Best")->y, ==, cases[n].shown);
        g_autoptr(UrFigure) map = ur_test_pane("sweet-spot", cases[n].variant, input);
        g_assert_cmpfloat(map->plots[0].map->values[0], ==, cases[n].shown);
    }
}

static void test_listener_in_the_room(void)
{
    g_autoptr(UrScene) scene =
        new_seat(NOTHING, "listener 1.position=3 2 1.2;listener 1.radius=0.4");
    const UrRoomView view = ur_room_view_default(UR_SHOW_PLAN);
    g_autoptr(UrFigure) figure = ur_geometry_figure(scene, 0, 0, &view);
    const UrRoomSketch *sketch = ur_geometry_sketch(figure);
    const UrRoomPoint *listener = ur_geometry_point(sketch, UR_LISTENER, 0);
    const UrRoomViewport plan = ur_room_layout(sketch, (UrRect){0, 0, 800, 600}, 11).viewports[0];
    const double across[] = {3, 2.62, 2.58};
    for (size_t n = 0; n < G_N_ELEMENTS(across); n++) {
        const UrPixel at = ur_room_project(&plan, (UrVector){{across[n], 2, 1.2}});
        g_assert_true(ur_room_point_at(sketch, &plan, at, 3) == (n < 2 ? listener : NULL));
    }

    ur_scene_remove_point(scene, UR_LISTENER, 0);
    ur_scene_remove_point(scene, UR_MICROPHONE, 3);
    g_assert_true(ur_geometry_add(scene, UR_LISTENER, NULL));
    g_assert_cmpfloat(scene->points.listeners[0].position.x, ==, 3.02);
    assign(scene, "inversion.method=windowed");
    g_autoptr(UrFigure) without = ur_geometry_figure(scene, 0, 0, &view);
    g_assert_null(ur_geometry_point(ur_geometry_sketch(without), UR_LISTENER, 0));
}

static void test_report_without_a_room_size(void)
{
    g_autoptr(UrScene) scene =
        new_seat(ONE_MICROPHONE, STEREO ";inversion.knowledge=recordings;simulation.length=400");
    scene->guessed.size = scene->room.size;
    g_autoptr(UrFigure) room = ur_test_pane("geometry", NULL, (UrPaneInput){scene});
    ur_assert_contains(room->note, "room size guessed");
    g_autoptr(GError) error = NULL;
    ur_report_write(scene, "seat", 1, 0, ur_test_path("report.pdf"), NULL, &error);
    g_assert_no_error(error);
}

int main(int argc, char **argv)
{
    ur_test_init(&argc, &argv);
    g_test_add_func("/listening-panes/every-method-and-input", test_every_method_and_input);
    g_test_add_func("/listening-panes/rows-say-what-they-are", test_rows_say_what_they_are);
    g_test_add_func("/listening-panes/octaves-are-the-scores", test_octaves_are_the_scores);
    g_test_add_func("/listening-panes/target", test_target);
    g_test_add_func("/listening-panes/clarity-is-the-causal-default",
                    test_clarity_is_the_causal_default);
    g_test_add_func("/listening-panes/listener-in-the-room", test_listener_in_the_room);
    g_test_add_func("/listening-panes/report-without-a-room-size", test_report_without_a_room_size);
    return g_test_run();
}
