#include <semaphore.h>

#include "scene/derived.h"
#include "support/endless.h"
#include "support/support.h"
#include "worker/worker.h"

enum { STORM_CHANGES = 4000, CURVES = (1 << UR_VARY_COUNT) - 1 };

typedef struct {
    UrWorker *worker;
    sem_t news;
    UrScene *scene;
    UrWorkerStatus status;
} Fixture;

static void notify(void *news)
{
    sem_post(news);
}

static void set_up(Fixture *fixture, const void *data)
{
    sem_init(&fixture->news, 0, 0);
    fixture->worker = ur_worker_new(notify, &fixture->news);
    fixture->scene = ur_scene_new_paper();
    fixture->scene->simulation.rate = 4000;
    fixture->scene->simulation.length = 512;
    fixture->scene->design.delay = 0.05;
}

static void tear_down(Fixture *fixture, const void *data)
{
    ur_worker_close(fixture->worker);
    ur_workers_wait();
    ur_worker_status_clear(&fixture->status);
    ur_scene_free(fixture->scene);
    sem_destroy(&fixture->news);
}

static const UrWorkerStatus *look(Fixture *fixture)
{
    ur_worker_status_clear(&fixture->status);
    fixture->status = ur_worker_status(fixture->worker);
    return &fixture->status;
}

/* Sleeps until it is notified, so a notification that is lost hangs the test. */
static void wait_for_answer(Fixture *fixture)
{
    while (look(fixture)->computing)
        sem_wait(&fixture->news);
}

static const UrExtraValue *wait_for_extra(Fixture *fixture, int extra)
{
    while (!ur_extra_value_serves(look(fixture)->extras[extra], fixture->scene))
        sem_wait(&fixture->news);
    return fixture->status.extras[extra];
}

static void start_endless_work(Fixture *fixture)
{
    g_autoptr(UrScene) slow = ur_scene_new_paper();
    slow->simulation.length = 1 << 19;
    ur_test_make_endless(slow);
    ur_worker_request(fixture->worker, slow);
    for (bool started = false; !started; g_usleep(200)) {
        g_autofree char *stage = NULL;
        ur_worker_progress(fixture->worker, &stage);
        started = *stage != '\0';
    }
}

static void assert_same_signals(const UrSignals *got, const UrSignals *expected)
{
    g_assert_cmpuint(got->channels, ==, expected->channels);
    for (size_t channel = 0; channel < got->channels; channel++)
        g_assert_cmpmem(ur_signals_channel(got, channel), got->length * sizeof(float),
                        ur_signals_channel(expected, channel), expected->length * sizeof(float));
}

static void assert_result_is_fresh(Fixture *fixture)
{
    wait_for_answer(fixture);
    g_assert_no_error(fixture->status.error);
    const UrResult *got = fixture->status.result;
    g_autoptr(UrPipeline) pipeline = ur_pipeline_new();
    g_autoptr(UrResult) fresh = ur_pipeline_run(pipeline, fixture->scene, NULL, NULL);
    g_assert_true(ur_scene_equal(got->scene, fixture->scene));
    assert_same_signals(got->responses, fresh->responses);
    assert_same_signals(got->truth->responses, fresh->truth->responses);
    assert_same_signals(got->filters, fresh->filters);
    assert_same_signals(got->filters, fresh->filters);
    assert_same_signals(got->truth->responses, fresh->truth->responses);
    g_assert_cmpmem(got->scores, got->row_count * sizeof(UrScore), fresh->scores,
                    fresh->row_count * sizeof(UrScore));
}

static void assert_curve_is_fresh(Fixture *fixture, UrVaried varied)
{
    const UrDrCurve *got = &wait_for_extra(fixture, varied)->curve;
    UrDrCurve fresh = {.varied = varied, .count = got->count};
    memcpy(fresh.values, got->values, sizeof fresh.values);
    g_autoptr(UrPipeline) pipeline = ur_pipeline_new();
    g_assert_true(ur_dr_curve_complete(&fresh, pipeline, fixture->scene, NULL, NULL));
    g_assert_cmpuint(got->done_count, >, 2);
    g_assert_cmpmem(got->means, got->done_count * sizeof *got->means, fresh.means,
                    fresh.count * sizeof *fresh.means);
}

static void change_at_random(UrScene *scene, GRand *random)
{
    const double x = g_rand_double(random);
    switch (g_rand_int_range(random, 0, 10)) {
    case 0:
        scene->design.beta = pow(10, -4 * x);
        break;
    case 1:
        scene->design.delay = 0.1 * x;
        break;
    case 2:
        scene->design.tau = x < 0.2 ? NAN : 0.1 * x;
        break;
    case 3:
        ur_scene_set_mean_absorption(scene, 0.02 + 0.5 * x);
        break;
    case 4:
        scene->points.microphones[0].position.z = 0.8 * x;
        break;
    case 5:
        scene->design.mode = x < 0.5 ? UR_MODE_SCALAR : UR_MODE_MATRIX;
        break;
    case 6:
        scene->design.method = x < 0.2 ? UR_METHOD_ROBUST : UR_METHOD_WINDOWED;
        break;
    case 7:
        scene->scoring.against = x < 0.5 ? UR_AGAINST_MODEL : UR_AGAINST_SYNTHETIC;
        break;
    case 8:
        scene->simulation.length = x < 0.5 ? 512 : 600;
        break;
    default:
        if (scene->points.speaker_count > 2)
            ur_scene_remove_point(scene, UR_SPEAKER, 2);
        else
            ur_scene_add_point(scene, UR_SPEAKER, (UrVector){{0.7, -0.7 * x, 0.5}}, NULL);
    }
}

static void interrupt_at_random(UrWorker *worker, GRand *random)
{
    const int draw = g_rand_int_range(random, 0, 100);
    if (draw < 25)
        ur_worker_cancel(worker);
    else if (draw < 50)
        ur_worker_hurry(worker);
    else if (draw < 60)
        ur_worker_want(worker, g_rand_int(random) % (1U << UR_EXTRA_COUNT));
    else if (draw < 61)
        ur_worker_reset(worker);
}

static void test_storm(Fixture *fixture, const void *data)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(8);
    for (int change = 1; change <= STORM_CHANGES; change++) {
        change_at_random(fixture->scene, random);
        ur_worker_request(fixture->worker, fixture->scene);
        /* Whatever the cancellations left in the caches must not show in a later result. */
        if (change % 100 == 0)
            assert_result_is_fresh(fixture);
        /* Extras start only in a lull, and the next change finds them under way. */
        if (change % 500 == 0) {
            ur_worker_want(fixture->worker, CURVES);
            wait_for_extra(fixture, UR_VARY_TAU);
        }
        g_usleep((gulong)g_rand_int_range(random, 0, 600));
        interrupt_at_random(fixture->worker, random);
        look(fixture);
    }
    ur_worker_want(fixture->worker, CURVES);
    ur_worker_request(fixture->worker, fixture->scene);
    assert_result_is_fresh(fixture);
    for (UrVaried varied = 0; varied < UR_VARY_COUNT; varied++)
        assert_curve_is_fresh(fixture, varied);
}

static void test_drag_shows_results(Fixture *fixture, const void *data)
{
    for (int shown = 0; shown < 3;) {
        const double before =
            fixture->status.result ? fixture->status.result->scene->design.beta : 0;
        fixture->scene->design.beta += 1e-6;
        ur_worker_request(fixture->worker, fixture->scene);
        shown += look(fixture)->result && fixture->status.result->scene->design.beta > before;
    }
    assert_result_is_fresh(fixture);
}

static void test_only_wanted_extras(Fixture *fixture, const void *data)
{
    ur_worker_want(fixture->worker, UR_EXTRA_BIT(UR_VARY_BETA));
    ur_worker_request(fixture->worker, fixture->scene);
    g_autoptr(UrExtraValue) first = ur_extra_value_ref(wait_for_extra(fixture, UR_VARY_BETA));
    g_assert_null(fixture->status.extras[UR_VARY_TAU]);

    /* A curve against β holds for any β, so it is not computed again. */
    fixture->scene->design.beta *= 2;
    ur_worker_request(fixture->worker, fixture->scene);
    ur_worker_want(fixture->worker, UR_EXTRA_BIT(UR_VARY_BETA) | UR_EXTRA_BIT(UR_VARY_DELAY));
    wait_for_extra(fixture, UR_VARY_DELAY);
    g_assert_true(fixture->status.extras[UR_VARY_BETA] == first);

    fixture->scene->design.tau *= 2;
    ur_worker_request(fixture->worker, fixture->scene);
    g_assert_true(wait_for_extra(fixture, UR_VARY_BETA) != first);
    assert_curve_is_fresh(fixture, UR_VARY_BETA);
}

static void test_sweet_spot(Fixture *fixture, const void *data)
{
    ur_worker_want(fixture->worker, UR_EXTRA_BIT(UR_EXTRA_SWEET_SPOT));
    ur_worker_request(fixture->worker, fixture->scene);
    const UrSweetSpot *got = wait_for_extra(fixture, UR_EXTRA_SWEET_SPOT)->sweet_spot;
    g_assert_nonnull(got);
    g_autofree UrSweetSpot *fresh = g_new0(UrSweetSpot, 1);
    g_autoptr(UrPipeline) pipeline = ur_pipeline_new();
    g_assert_true(ur_sweet_spot_compute(fresh, pipeline, fixture->scene, NULL, NULL));
    g_assert_cmpmem(got->map, sizeof got->map, fresh->map, sizeof fresh->map);
}

static void test_failure_keeps_result(Fixture *fixture, const void *data)
{
    ur_worker_request(fixture->worker, fixture->scene);
    wait_for_answer(fixture);
    g_autoptr(UrScene) broken = ur_scene_copy(fixture->scene);
    broken->points.microphones[0].position.x = 9;
    ur_worker_request(fixture->worker, broken);
    wait_for_answer(fixture);
    g_assert_error(fixture->status.error, UR_ERROR, UR_ERROR_INVALID);
    g_assert_true(ur_scene_equal(fixture->status.result->scene, fixture->scene));

    ur_worker_request(fixture->worker, fixture->scene);
    assert_result_is_fresh(fixture);
    ur_worker_reset(fixture->worker);
    g_assert_null(look(fixture)->result);
}

static void test_hurry_drops_outdated_work(Fixture *fixture, const void *data)
{
    start_endless_work(fixture);
    ur_worker_request(fixture->worker, fixture->scene);
    ur_worker_hurry(fixture->worker);
    for (; look(fixture)->computing; sem_wait(&fixture->news))
        g_assert_null(fixture->status.result);
    assert_result_is_fresh(fixture);
}

static void test_cancel_and_resume(Fixture *fixture, const void *data)
{
    start_endless_work(fixture);
    ur_worker_cancel(fixture->worker);
    g_assert_true(look(fixture)->cancelled);
    g_assert_null(fixture->status.result);
    ur_worker_request(fixture->worker, fixture->scene);
    g_assert_false(look(fixture)->cancelled);
    assert_result_is_fresh(fixture);
}

static void add(const char *path, void (*test)(Fixture *, const void *))
{
    g_test_add(path, Fixture, NULL, set_up, test, tear_down);
}

static void test_left_out_scores_follow_the_preview(Fixture *fixture, const void *data)
{
    fixture->scene->design.method = UR_METHOD_CAUSAL;
    fixture->scene->design.knowledge = UR_KNOWLEDGE_RECORDINGS;
    ur_worker_request(fixture->worker, fixture->scene);
    while (!look(fixture)->result || fixture->status.result->is_preview)
        sem_wait(&fixture->news);
    g_assert_no_error(fixture->status.error);
    g_assert_cmpuint(fixture->status.result->row_count, ==, 2);
    g_assert_cmpint(fixture->status.result->scores[1].basis, ==, UR_BASIS_LEFT_OUT);
}

int main(int argc, char **argv)
{
    ur_test_init(&argc, &argv);
    add("/worker/drag-shows-results", test_drag_shows_results);
    add("/worker/only-wanted-extras", test_only_wanted_extras);
    add("/worker/sweet-spot", test_sweet_spot);
    add("/worker/failure-keeps-result", test_failure_keeps_result);
    add("/worker/hurry-drops-outdated-work", test_hurry_drops_outdated_work);
    add("/worker/cancel-and-resume", test_cancel_and_resume);
    add("/worker/storm", test_storm);
    g_test_add("/worker/preview", Fixture, NULL, set_up, test_left_out_scores_follow_the_preview,
               tear_down);
    return g_test_run();
}
