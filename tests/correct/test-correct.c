/* From a folder to a scored scene, in generated rooms. */
#include "core/butterworth.h"
#include "correct/correct.h"
#include "io/scene-file.h"
#include "scene/derived.h"
#include "scene/parameter.h"
#include "scene/routing.h"
#include "study/verdict.h"
#include "support/recording.h"
#include "support/settings.h"
#include "support/support.h"

enum { RATE = 4000, LENGTH = 1600, MICROPHONES = 4 };

static const char *const names[] = {"FL", "FR", "C", "SL", "SR"};
static const UrVector speakers[] = {{{1, 1, 1.1}},     {{1, 3, 1.1}},     {{0.8, 2, 0.9}},
                                    {{4.5, 0.6, 1.5}}, {{4.4, 3.5, 1.6}}, {{0.5, 0.4, 0.3}}};
static const UrVector microphones[MICROPHONES] = {
    {{3.62, 2.15, 1.22}}, {{3.52, 2.15, 1.23}}, {{3.57, 2.06, 1.27}}, {{3.62, 2.10, 1.16}}};

typedef struct {
    size_t mains, microphones;
    bool has_subwoofer; /* the last loudspeaker, which its name does not give away */
    const char *size;   /* as the table gives it; NULL for no table */
    double mode_gain;   /* of a resonance at 40 Hz */
} Set;

static void add_point(GString *table, const char *label, UrVector point)
{
    g_string_append_printf(table, "%s %.2f %.2f %.2f\n", label, point.x, point.y, point.z);
}

static void record(Set set)
{
    const size_t count = set.mains + set.has_subwoofer;
    g_autoptr(UrScene) room = ur_scene_new();
    ur_test_assign(room, "room.size=5.2 4.1 2.7", "room.origin=corner", "room.absorption=0.25",
                   "inversion.delay=0.1");
    room->simulation = (UrSimulationSettings){RATE, LENGTH, 20};
    g_autoptr(GString) table = g_string_new(NULL);
    g_string_printf(table, "room %s\n", set.size ? set.size : "");
    for (size_t i = 0; i < count + set.microphones; i++) {
        const bool is_speaker = i < count;
        const UrVector point = is_speaker ? speakers[i] : microphones[i - count];
        ur_scene_add_point(room, is_speaker ? UR_SPEAKER : UR_MICROPHONE, point, NULL);
        g_autofree char *label = g_strdup_printf(is_speaker ? "speaker %zu" : "mic %zu",
                                                 is_speaker ? i + 1 : i - count + 1);
        add_point(table, label, point);
    }
    g_autoptr(UrPipeline) pipeline = ur_pipeline_new();
    g_autoptr(UrSignals) responses = ur_pipeline_responses(pipeline, room, NULL, NULL);
    const UrButterworth woofer = ur_butterworth_lowpass(4, 100, RATE);
    for (size_t pair = 0; pair < responses->channels; pair++) {
        const size_t s = ur_signals_input(responses, pair), m = ur_signals_output(responses, pair);
        g_autoptr(UrSignals) file = ur_signals_new(1, LENGTH, RATE);
        for (size_t n = 0; n < LENGTH; n++)
            file->samples[n] = ur_signals_channel(responses, pair)[n] +
                               (float)(set.mode_gain * sin(2 * G_PI * 40 * (double)n / RATE) *
                                       exp(-10.0 * (double)n / RATE));
        if (s == set.mains)
            ur_butterworth_apply(&woofer, file->samples, LENGTH);
        g_autofree char *name = set.size ? g_strdup_printf("set/src%zu_mic%zu.wav", s + 1, m + 1)
                                         : g_strdup_printf("set/%s.wav", names[s]);
        ur_test_save(name, file);
    }
    if (set.size)
        ur_test_write("set/positions.txt", table->str);
}

#define CORRECT(...) ur_test_cli("correct", "set", "-o", "my room.unroom", __VA_ARGS__)
#define NO_MODEL "--set", "inversion.knowledge=recordings"

static UrScene *load(const UrTestRun *run)
{
    if (run->status != 0)
        g_assert_cmpstr(run->err, ==, "");
    return ur_scene_load(ur_test_path("my room.unroom"), NULL, NULL);
}

static UrResult *score(const UrScene *scene)
{
    g_autoptr(UrPipeline) pipeline = ur_pipeline_new();
    return ur_pipeline_run(pipeline, scene, NULL, NULL);
}

static void test_stereo(void)
{
    record((Set){2, MICROPHONES, .size = "5.2 4.1 2.7"});
    g_auto(UrTestRun) run = CORRECT(NO_MODEL, NULL);
    g_autoptr(UrScene) scene = load(&run);
    g_assert_cmpstr(run.err, ==, "");
    g_assert_cmpint(scene->design.method, ==, UR_METHOD_CAUSAL);
    g_assert_cmpfloat(scene->design.max_boost_db, ==, 12);
    g_assert_cmpuint(ur_scene_routing(scene).input_count, ==, 2);
    g_assert_cmpuint(scene->points.listener_count, ==, 1);
    g_assert_cmpfloat(
        ur_distance(scene->points.listeners[0].position, (UrVector){{3.58, 2.115, 1.22}}), <, 0.01);
    g_assert_false(ur_scene_has_learned(scene));

    g_autoptr(UrResult) result = score(scene);
    g_assert_cmpint(ur_result_verdict(result), ==, UR_VERDICT_HELPS);
    g_assert_cmpuint(result->row_count, ==, 2 * MICROPHONES);
    g_autofree char *verdict = ur_result_describe_verdict(result);
    ur_assert_contains(run.out, verdict);
    ur_assert_contains(run.out, "support a region");
    ur_assert_contains(run.out, "unroom-cli export 'my room.unroom' pipewire");
}

static void test_settings_beat_choices(void)
{
    record((Set){2, 2, .size = "5.2 4.1 2.7"});
    g_auto(UrTestRun) run =
        CORRECT(NO_MODEL, "--set", "listener 1.radius=0.2", "--set", "inversion.delay=0.002", NULL);
    g_autoptr(UrScene) scene = load(&run);
    g_assert_cmpfloat(scene->design.delay, ==, 0.002);
    ur_assert_contains(run.out, "is at 3.57 2.15 1.2");
    ur_assert_contains(run.out, "radius of 20 cm");
    ur_assert_contains(run.err, "delay");
}

static void test_model_is_used_where_it_helps(void)
{
    record((Set){2, 3, .size = "5.2 4.1 2.7"});
    g_auto(UrTestRun) run = CORRECT(NULL);
    g_autoptr(UrScene) scene = load(&run);
    ur_assert_contains(run.out, "left out microphone 3");
    g_assert_cmpint(scene->design.method, ==, UR_METHOD_CAUSAL);
    g_assert_cmpint(scene->design.knowledge, ==, UR_KNOWLEDGE_BOTH);
    g_assert_true(ur_scene_find_measurement(scene, 1, 2)->is_fitted);
    g_autoptr(UrResult) with = score(scene);
    g_assert_cmpint(with->scores[0].basis, ==, UR_BASIS_FITTED);
    ur_assert_contains(run.out, "though the model was fitted to them");
    scene->design.knowledge = UR_KNOWLEDGE_RECORDINGS;
    g_autoptr(UrResult) without = score(scene);
    g_assert_cmpint(without->scores[0].basis, ==, UR_BASIS_LEFT_OUT);
    g_assert_cmpfloat(
        ur_score_mean(with->scores, with->row_count).listening.total.clarity_gain_db, >,
        0.5 + ur_score_mean(without->scores, without->row_count).listening.total.clarity_gain_db);
}

static void test_wrong_room_is_not_used(void)
{
    record((Set){2, 3, .size = "5.2 4.1 2.7"});
    g_auto(UrTestRun) run =
        CORRECT("--set", "room.size=7.9 6.3 4.9", "--set", "room.offset=-1.3 -1.1 -0.9", NULL);
    g_autoptr(UrScene) scene = load(&run);
    ur_assert_contains(run.out, "so the design reads");
    g_assert_cmpint(scene->design.knowledge, ==, UR_KNOWLEDGE_RECORDINGS);
    g_assert_false(ur_scene_has_learned(scene));
    g_assert_false(scene->recordings.measurements[0].is_fitted);
}

static void test_subwoofer_supports_stereo(void)
{
    record((Set){2, 1, true, "5.2 4.1 2.7"});
    g_auto(UrTestRun) run = CORRECT(NULL);
    g_autoptr(UrScene) scene = load(&run);
    g_assert_cmpuint(ur_scene_routing(scene).input_count, ==, 2);
    g_assert_cmpint(scene->points.speakers[2].role, ==, UR_ROLE_SUPPORT);
    g_assert_cmpfloat(scene->points.speakers[2].band[1], <, 200);
    ur_assert_contains(run.out, "Predicted");
}

static void test_surround_keeps_its_lfe(void)
{
    record((Set){5, 1, true, "5.2 4.1 2.7"});
    g_auto(UrTestRun) run = CORRECT(NULL);
    g_autoptr(UrScene) scene = load(&run);
    g_assert_cmpuint(ur_scene_routing(scene).input_count, ==, 6);
    ur_assert_contains(run.out, "Loudspeaker 6 plays the LFE channel");
}

static void test_room_mode_makes_no_subwoofer(void)
{
    record((Set){2, 1, .size = "5.2 4.1 2.7"});
    const char *plain = ur_test_path("set/src1_mic1.wav");
    g_autofree char *bytes = NULL;
    gsize size = 0;
    g_assert_true(g_file_get_contents(plain, &bytes, &size, NULL));
    record((Set){2, 1, .size = "5.2 4.1 2.7", .mode_gain = 0.15});
    g_assert_true(g_file_set_contents(plain, bytes, (gssize)size, NULL));
    g_auto(UrTestRun) run = CORRECT(NULL);
    g_autoptr(UrScene) scene = load(&run);
    g_assert_cmpuint(ur_scene_routing(scene).input_count, ==, 2);
}

static void test_without_positions(void)
{
    record((Set){2, 1});
    g_auto(UrTestRun) run = CORRECT(NULL);
    g_autoptr(UrScene) scene = load(&run);
    ur_assert_contains(run.out, "1 (FL), 2 (FR)");
    ur_assert_contains(run.err, "each loudspeaker is corrected alone");
    g_assert_null(strstr(run.err, "timing"));
    g_assert_null(strstr(run.out, "Sabine"));
    g_assert_null(strstr(run.out, "x y z"));
    g_assert_null(strstr(run.err, "placeholder"));
    g_assert_null(strstr(run.err, "size"));

    g_autoptr(UrResult) result = score(scene);
    const UrSignals *filters = result->filters;
    g_assert_cmpfloat(ur_energy(ur_signals_at(filters, 1, 0), filters->length), <,
                      1e-4 * ur_energy(ur_signals_at(filters, 0, 0), filters->length));
    g_assert_false(ur_test_mentions(result->warnings, "placeholder"));
    ur_test_assign(scene, "speaker 2.band=auto");
    g_autoptr(UrResult) helped = score(scene);
    g_assert_true(ur_test_mentions(helped->warnings, "placeholder"));
}

typedef struct {
    GCancellable *cancellable;
    double at;
} Canceller;

static void cancel_at(double fraction, const char *stage, void *data)
{
    const Canceller *canceller = data;
    if (fraction >= canceller->at && strstr(stage, "echoes"))
        g_cancellable_cancel(canceller->cancellable);
}

/* A fit that was cancelled must not pass for one that failed. */
static void test_cancel_while_fitting(void)
{
    record((Set){2, 2, .size = "5.2 4.1 2.7"});
    g_auto(UrTestRun) run = ur_test_cli("import", "set", "-o", "my room.unroom", NULL);
    g_autoptr(UrScene) imported = load(&run);
    ur_assert_contains(run.out, "unroom-cli correct");
    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    g_autoptr(GStrvBuilder) notes = g_strv_builder_new();
    g_autoptr(GError) error = NULL;
    const UrProgress progress = {cancellable, cancel_at, &(Canceller){cancellable, 0.16}};
    g_assert_null(ur_correct(imported, notes, &progress, &error));
    g_assert_error(error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
}

int main(int argc, char **argv)
{
    ur_test_init(&argc, &argv);
    g_test_add_func("/correct/stereo", test_stereo);
    g_test_add_func("/correct/settings", test_settings_beat_choices);
    g_test_add_func("/correct/model-helps", test_model_is_used_where_it_helps);
    g_test_add_func("/correct/wrong-room", test_wrong_room_is_not_used);
    g_test_add_func("/correct/subwoofer", test_subwoofer_supports_stereo);
    g_test_add_func("/correct/surround", test_surround_keeps_its_lfe);
    g_test_add_func("/correct/room-mode", test_room_mode_makes_no_subwoofer);
    g_test_add_func("/correct/without-positions", test_without_positions);
    g_test_add_func("/correct/cancel", test_cancel_while_fitting);
    return g_test_run();
}
