/* From a fit's numbers to the scene and to what the user is told, with made-up fits. */
#include "calibrate/fitted-scene.h"
#include "calibrate/tables.h"
#include "calibrate/verdict.h"
#include "scene/derived.h"
#include "study/pipeline.h"
#include "support/recording.h"
#include "support/settings.h"
#include "support/taped-room.h"

enum { RATE = 8000 };

/* Of three loudspeakers and two microphones, two pairs; the second has a latency of its own. */
static UrScene *recorded_scene(void)
{
    UrScene *scene = ur_test_room(3, 2, RATE);
    ur_test_measure(scene, 0, 1, ur_test_save_response("a.wav", RATE, 0.03, 1, 1));
    ur_test_measure(scene, 2, 0, ur_test_save_response("b.wav", RATE, 0.03, 1, 1))->latency = 0.024;
    ur_test_assign(scene, "room.absorption=0.2", "evaluation.latency=0.022");
    scene->design.position_error = 0.02;
    scene->design.speed_error = 0.001;
    return scene;
}

static void test_kinds_of_latency(void)
{
    static const UrLatency first[] = {[UR_ALIGN_COMMON] = UR_LATENCY_COMMON,
                                      [UR_ALIGN_EACH] = UR_LATENCY_OWN,
                                      [UR_ALIGN_NONE] = UR_LATENCY_EXACT};
    g_autoptr(UrScene) scene = recorded_scene();
    for (UrAlign align = UR_ALIGN_COMMON; align <= UR_ALIGN_NONE; align++) {
        scene->recordings.conditioning.align = align;
        g_autoptr(UrRecordings) recordings = ur_test_prepare(scene);
        g_autoptr(GArray) pairs = ur_scene_fit_pairs(scene, recordings);
        g_assert_cmpuint(pairs->len, ==, 2);
        g_assert_cmpint(g_array_index(pairs, UrFitPair, 0).latency, ==, first[align]);
        g_assert_cmpint(g_array_index(pairs, UrFitPair, 1).latency, ==, UR_LATENCY_OWN);
    }
}

static void test_rounding_keeps_a_point_on_a_wall_inside(void)
{
    g_autoptr(UrScene) given = recorded_scene();
    g_autoptr(UrRecordings) recordings = ur_test_prepare(given);
    g_autofree UrFitModel *model = ur_scene_fit_model(given);
    g_autoptr(GArray) pairs = ur_scene_fit_pairs(given, recordings);
    model->room.size.x += 0.012349;
    model->points[0].x = model->centre.x + model->room.size.x / 2;
    model->points[2].x = model->centre.x - model->room.size.x / 2;
    g_autoptr(UrScene) fitted = ur_fitted_scene(given, model, pairs, recordings);
    g_assert_cmpfloat(fitted->room.size.x, >, model->room.size.x);
    g_assert_true(ur_scene_validate(fitted, NULL, NULL));
}

static UrScene *made_up_fit(const UrScene *given, const UrRecordings *recordings)
{
    g_autofree UrFitModel *model = ur_scene_fit_model(given);
    g_autoptr(GArray) pairs = ur_scene_fit_pairs(given, recordings);
    model->room.size.y += 0.25;
    model->centre.y -= 0.125;
    model->room.speed = 341.5;
    model->room.absorption[5][3] = 0.3;
    model->room.absorption[5][4] = 0.5;
    model->points[4].x += 0.06;
    model->points[4].z -= 0.08;
    g_array_index(pairs, UrFitPair, 0).delay = 2e-4;
    g_array_index(pairs, UrFitPair, 1).delay = -1e-4;
    return ur_fitted_scene(given, model, pairs, recordings);
}

static void assert_cells(char **cells, const char *expected)
{
    g_autofree char *joined = g_strjoinv("|", cells);
    g_assert_cmpstr(joined, ==, expected);
    g_strfreev(cells);
}

static void test_changes_and_notes(void)
{
    g_autoptr(UrScene) given = recorded_scene();
    given->calibration.wall_tolerance = 0.06;
    given->calibration.point_tolerance = 0.03;
    g_autoptr(UrRecordings) recordings = ur_test_prepare(given);
    g_autoptr(UrCalibration) calibration = g_new0(UrCalibration, 1);
    UrScene *fitted = calibration->scene = made_up_fit(given, recordings);
    ur_test_assign(fitted, "measurement 3-1.polarity=reversed", "source.filter-frequencies=40 900");
    fitted->design.position_error = 0.025;
    fitted->design.speed_error = 0.0004;
    calibration->changes = ur_list_changes(given, fitted, recordings);
    assert_cells(ur_change_cells(calibration),
                 "What moved|Before|After|Change|"
                 "Wall y−|0.000 m|-0.250 m|-250.0 mm|"
                 "Absorption of the ceiling|0.200|0.400|+0.200|"
                 "Microphone 2|3.200 2.800 1.600 m|3.260 2.800 1.520 m|100.0 mm|"
                 "Speed of sound|343.00 m/s|341.50 m/s|-1.50 m/s|"
                 "Latency|22.000 ms|22.200 ms|+0.200 ms|"
                 "Latency, loudspeaker 3 to microphone 1|24.000 ms|23.900 ms|-0.100 ms|"
                 "Polarity, loudspeaker 3 to microphone 1|normal|reversed||"
                 "Position error|20.0 mm|25.0 mm|+5.0 mm|"
                 "Sound-speed error|0.100 %|0.040 %|-0.060 %");

    /* The wall moved by over four tolerances and the point by less. 100 mm / √3 is 58 mm. */
    calibration->split.distance = NAN;
    ur_judge_calibration(calibration, given);
    g_assert_true(ur_test_mentions(calibration->notes, "Wall y− moved by 250 mm"));
    g_assert_false(ur_test_mentions(calibration->notes, "Microphone 2"));
    g_assert_true(ur_test_mentions(calibration->notes, "about 58 mm"));
    g_assert_true(ur_test_mentions(calibration->notes, "from 40 to 900 Hz"));
}

static void test_origin_at_the_centre(void)
{
    g_autoptr(UrScene) given = recorded_scene();
    ur_test_assign(given, "room.origin=centre", "room.offset=2.5 2 1.5",
                   "calibration.lock=latency");
    g_autoptr(UrRecordings) recordings = ur_test_prepare(given);
    g_autoptr(UrScene) fitted = made_up_fit(given, recordings);
    ur_assert_near(ur_distance(fitted->room.offset, (UrVector){{2.5, 1.875, 1.5}}), 0, 1e-6);
    ur_assert_near(fitted->recordings.conditioning.latency, 0.022, 0);
    ur_assert_near(ur_scene_find_measurement(fitted, 2, 0)->latency, 0.024, 0);
}

/* A fit is good if it predicts half of the echoes, or gains 3 dB. On its own pairs the gain counts
 * only if it predicts a tenth. */
static void test_verdicts(void)
{
    static const struct {
        UrPairGroup judged;
        double explained, gain_db, distance;
        bool is_poor;
        const char *part;
    } cases[] = {
        {UR_PAIRS_HELD_OUT, -0.2, 3.1, 0.36, false, "predicts 0 % of the echoes’ energy"},
        {UR_PAIRS_HELD_OUT, 0.49, 2.9, 0.34, true, "which adds 2.9 dB"},
        {UR_PAIRS_HELD_OUT, 0.51, 0, 1, false, "left out microphone 2, which is 1.00 m"},
        {UR_PAIRS_FITTED, 0.09, 9, NAN, true, "matches 9 %"},
        {UR_PAIRS_FITTED, 0.11, 3.1, NAN, false, "No pair was left out"},
        {UR_PAIRS_FITTED, 0.9, NAN, NAN, true, "cannot be scored"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(UrCalibration) calibration = g_new0(UrCalibration, 1);
        calibration->scene = ur_test_room(1, 2, RATE);
        calibration->scene->calibration.locks = UR_LOCK_SOURCE;
        calibration->changes = g_array_new(false, false, sizeof(UrChange));
        calibration->groups[UR_PAIRS_FITTED] = (UrFitGroup){2, {0, 20, 0}, 1};
        calibration->groups[cases[i].judged] =
            (UrFitGroup){1, {-7, 5 + cases[i].gain_db, 5}, cases[i].explained};
        calibration->split = (UrSplit){NULL, cases[i].distance, true, UR_MICROPHONE, 1};
        ur_judge_calibration(calibration, calibration->scene);
        g_assert_cmpint(calibration->is_poor, ==, cases[i].is_poor);
        g_assert_cmpint(calibration->is_test_too_near, ==, i == 1);
        ur_assert_contains(calibration->verdict, cases[i].part);
    }
}

static void test_table_of_scores(void)
{
    const UrCalibration calibration = {
        .groups = {[UR_PAIRS_FITTED] = {12, {1, 3, 2}}, [UR_PAIRS_UNUSED] = {1, {NAN, 6, 5}}}};
    assert_cells(ur_fit_score_cells(&calibration),
                 "Matched DR, dB|Pairs|Before|Source only|After|"
                 "In the fit|12|1.0|2.0|3.0|Not needed|1|–|5.0|6.0");
}

static UrScore mean_score(const UrScene *scene)
{
    g_autoptr(UrPipeline) pipeline = ur_pipeline_new();
    g_autoptr(UrResult) result = ur_pipeline_run(pipeline, scene, NULL, NULL);
    return ur_score_mean(result->scores, result->row_count);
}

/* Whatever the scene scores against, calibration scores each pair alone against its recording. */
static void test_scores_are_the_scenes_own(void)
{
    g_autoptr(UrScene) room = ur_test_true_room();
    room->simulation.rate = 2000;
    room->simulation.length = 700;
    room->points.speaker_count = 1;
    g_autoptr(UrScene) taped = ur_test_tape_room(room, -1);
    const UrScore before = mean_score(taped);
    ur_test_assign(taped, "inversion.mode=matrix", "evaluation.against=model");
    g_autoptr(UrCalibration) calibration = ur_calibrate(taped, NULL, NULL);
    const UrFitScore *mean = &calibration->groups[UR_PAIRS_FITTED].mean;
    ur_test_assign(calibration->scene, "inversion.mode=scalar", "evaluation.against=measured");
    const UrScore after = mean_score(calibration->scene);
    ur_assert_near(mean->before_db, before.matched_dr_db, 1e-4);
    ur_assert_near(mean->after_db, after.matched_dr_db, 1e-4);
    ur_assert_near(mean->colouration_db, after.colouration_db, 1e-4);
    g_assert_cmpfloat(calibration->scene->learned.unexplained_db[2], <, -10);
    g_assert_cmpfloat(calibration->scene->learned.trust_time[2], >, 0.5);
    calibration->scene->design.position_error = 100;
    ur_assert_near(mean->source_only_db, mean_score(calibration->scene).matched_dr_db, 1e-4);
}

int main(int argc, char **argv)
{
    ur_test_init(&argc, &argv);
    g_test_add_func("/report/kinds-of-latency", test_kinds_of_latency);
    g_test_add_func("/report/point-on-a-wall", test_rounding_keeps_a_point_on_a_wall_inside);
    g_test_add_func("/report/changes-and-notes", test_changes_and_notes);
    g_test_add_func("/report/origin-at-the-centre", test_origin_at_the_centre);
    g_test_add_func("/report/verdicts", test_verdicts);
    g_test_add_func("/report/table-of-scores", test_table_of_scores);
    g_test_add_func("/report/scores-are-the-scenes-own", test_scores_are_the_scenes_own);
    return g_test_run();
}
