#include "worker/worker.h"

#include <pthread.h>
#include <time.h>

#include "core/priority.h"

/* Extras start this long after a result, since the next step of a drag would only cancel them. */
enum { QUIET_US = 80000 };

/* What the thread is doing: a UrExtra, or one of these. */
enum { TASK_NONE = -3, TASK_FULL_SCORES = -2, TASK_RESULT = -1 };

struct UrWorker {
    pthread_mutex_t lock; /* guards every member but the last group */
    pthread_cond_t wake;
    void (*notify)(void *data);
    void *notify_data;
    bool notified, closed, resetting;
    UrScene *request;
    unsigned wanted;
    int task;
    GCancellable *cancellable; /* the task's */
    double fraction;
    char stage[160];
    gint64 quiet_at;
    UrWorkerStatus status;

    /* Used only by the worker's thread. */
    UrPipeline *pipeline;
    UrPipeline *trials; /* kept between the steps of one extra */
    int trials_task;
};

static pthread_mutex_t closing_lock = PTHREAD_MUTEX_INITIALIZER;
static pthread_cond_t closing_ended = PTHREAD_COND_INITIALIZER;
static int closing_count;

static void count_closing(int change)
{
    pthread_mutex_lock(&closing_lock);
    closing_count += change;
    pthread_cond_broadcast(&closing_ended);
    pthread_mutex_unlock(&closing_lock);
}

void ur_workers_wait(void)
{
    pthread_mutex_lock(&closing_lock);
    while (closing_count > 0)
        pthread_cond_wait(&closing_ended, &closing_lock);
    pthread_mutex_unlock(&closing_lock);
}

void ur_worker_status_clear(UrWorkerStatus *status)
{
    g_clear_error(&status->error);
    g_clear_pointer(&status->result, ur_result_unref);
    for (int extra = 0; extra < UR_EXTRA_COUNT; extra++)
        g_clear_pointer(&status->extras[extra], ur_extra_value_unref);
}

/* From here to the thread's loop, functions are called and return with the lock held. */

static void announce(UrWorker *worker)
{
    if (!worker->notified && !worker->closed)
        worker->notify(worker->notify_data);
    worker->notified = true;
}

static void cancel_task(UrWorker *worker)
{
    if (worker->cancellable)
        g_cancellable_cancel(worker->cancellable);
}

static void cancel_all(UrWorker *worker)
{
    cancel_task(worker);
    g_clear_pointer(&worker->request, ur_scene_free);
    worker->status.cancelled = true;
    announce(worker);
}

static void report(double fraction, const char *stage, void *data);

/* Releases the lock until end_task. */
static UrProgress begin_task(UrWorker *worker, int task)
{
    worker->task = task;
    worker->cancellable = g_cancellable_new();
    worker->fraction = 0;
    worker->stage[0] = '\0';
    const UrProgress progress = {worker->cancellable, report, worker};
    pthread_mutex_unlock(&worker->lock);
    return progress;
}

/* Takes the lock again, and returns false if the task was cancelled. */
static bool end_task(UrWorker *worker)
{
    pthread_mutex_lock(&worker->lock);
    const bool cancelled = g_cancellable_is_cancelled(worker->cancellable);
    g_clear_object(&worker->cancellable);
    worker->task = TASK_NONE;
    announce(worker);
    return !cancelled;
}

static void compute_result(UrWorker *worker)
{
    g_autoptr(UrScene) scene = g_steal_pointer(&worker->request);
    const bool resetting = worker->resetting;
    worker->resetting = false;

    const UrProgress progress = begin_task(worker, TASK_RESULT);
    g_clear_pointer(&worker->trials, ur_pipeline_free);
    if (resetting) {
        ur_pipeline_free(worker->pipeline);
        worker->pipeline = ur_pipeline_new_interactive();
    }
    g_autoptr(GError) error = NULL;
    g_autoptr(UrResult) result = ur_pipeline_preview(worker->pipeline, scene, &progress, &error);
    if (!end_task(worker))
        return;

    UrWorkerStatus *status = &worker->status;
    if (result) {
        g_clear_pointer(&status->result, ur_result_unref);
        status->result = g_steal_pointer(&result);
    }
    if (!worker->request) {
        status->computing = false;
        status->error = g_steal_pointer(&error);
    }
    worker->quiet_at = g_get_monotonic_time() + QUIET_US;
}

/* Replaces a preview's predicted scores with those of the microphones that were left out. */
static void complete_scores(UrWorker *worker)
{
    g_autoptr(UrResult) preview = ur_result_ref(worker->status.result);
    const UrProgress progress = begin_task(worker, TASK_FULL_SCORES);
    g_autoptr(GError) error = NULL;
    g_autoptr(UrResult) result =
        ur_pipeline_run(worker->pipeline, preview->scene, &progress, &error);
    if (!end_task(worker))
        return;
    if (result) {
        ur_result_unref(worker->status.result);
        worker->status.result = g_steal_pointer(&result);
    }
    worker->status.error = g_steal_pointer(&error);
}

static int next_task(const UrWorker *worker)
{
    const UrWorkerStatus *status = &worker->status;
    if (!status->result || status->cancelled || status->error)
        return TASK_NONE;
    if (status->result->is_preview)
        return TASK_FULL_SCORES;
    for (int extra = 0; extra < UR_EXTRA_COUNT; extra++)
        if ((worker->wanted & UR_EXTRA_BIT(extra)) &&
            !ur_extra_value_serves(status->extras[extra], status->result->scene))
            return extra;
    return TASK_NONE;
}

static void advance_extra(UrWorker *worker, int extra)
{
    g_autoptr(UrResult) result = ur_result_ref(worker->status.result);
    g_autoptr(UrExtraValue) so_far = ur_extra_value_ref(worker->status.extras[extra]);

    const UrProgress progress = begin_task(worker, extra);
    if (worker->trials_task != extra)
        g_clear_pointer(&worker->trials, ur_pipeline_free);
    if (!worker->trials)
        worker->trials = ur_pipeline_fork(worker->pipeline);
    worker->trials_task = extra;
    g_autoptr(UrExtraValue) value =
        ur_extra_advance((UrExtra)extra, so_far, worker->trials, result->scene, &progress);
    if (value && value->finished)
        g_clear_pointer(&worker->trials, ur_pipeline_free);
    if (end_task(worker)) {
        ur_extra_value_unref(worker->status.extras[extra]);
        worker->status.extras[extra] = g_steal_pointer(&value);
    }
}

static void work_or_wait(UrWorker *worker)
{
    if (worker->request) {
        compute_result(worker);
        return;
    }
    const int task = next_task(worker);
    if (task == TASK_NONE) {
        pthread_cond_wait(&worker->wake, &worker->lock);
    } else if (g_get_monotonic_time() < worker->quiet_at) {
        const struct timespec until = {worker->quiet_at / G_USEC_PER_SEC,
                                       worker->quiet_at % G_USEC_PER_SEC * 1000};
        pthread_cond_clockwait(&worker->wake, &worker->lock, CLOCK_MONOTONIC, &until);
    } else if (task == TASK_FULL_SCORES) {
        complete_scores(worker);
    } else {
        advance_extra(worker, task);
    }
}

static void *run(void *data)
{
    UrWorker *worker = data;
    ur_priority_step_back();
    worker->pipeline = ur_pipeline_new_interactive();
    pthread_mutex_lock(&worker->lock);
    while (!worker->closed)
        work_or_wait(worker);
    pthread_mutex_unlock(&worker->lock);

    g_clear_pointer(&worker->trials, ur_pipeline_free);
    ur_pipeline_free(worker->pipeline);
    ur_worker_status_clear(&worker->status);
    pthread_cond_destroy(&worker->wake);
    pthread_mutex_destroy(&worker->lock);
    g_free(worker);
    count_closing(-1);
    return NULL;
}

static void report(double fraction, const char *stage, void *data)
{
    UrWorker *worker = data;
    pthread_mutex_lock(&worker->lock);
    worker->fraction = fraction;
    if (stage)
        g_strlcpy(worker->stage, stage, sizeof worker->stage);
    pthread_mutex_unlock(&worker->lock);
}

UrWorker *ur_worker_new(void (*notify)(void *data), void *data)
{
    UrWorker *worker = g_new0(UrWorker, 1);
    pthread_mutex_init(&worker->lock, NULL);
    pthread_cond_init(&worker->wake, NULL);
    worker->notify = notify;
    worker->notify_data = data;
    worker->task = TASK_NONE;
    pthread_t thread;
    if (pthread_create(&thread, NULL, run, worker) != 0)
        g_error("Cannot start a thread");
    pthread_detach(thread);
    return worker;
}

static void wake_and_unlock(UrWorker *worker)
{
    pthread_cond_signal(&worker->wake);
    pthread_mutex_unlock(&worker->lock);
}

void ur_worker_close(UrWorker *worker)
{
    count_closing(+1);
    pthread_mutex_lock(&worker->lock);
    worker->closed = true;
    cancel_all(worker);
    wake_and_unlock(worker);
}

void ur_worker_request(UrWorker *worker, const UrScene *scene)
{
    UrScene *copy = ur_scene_copy(scene);
    pthread_mutex_lock(&worker->lock);
    g_clear_pointer(&worker->request, ur_scene_free);
    worker->request = copy;
    worker->status.computing = true;
    worker->status.cancelled = false;
    g_clear_error(&worker->status.error);
    if (worker->task != TASK_RESULT)
        cancel_task(worker);
    wake_and_unlock(worker);
}

void ur_worker_hurry(UrWorker *worker)
{
    pthread_mutex_lock(&worker->lock);
    if (worker->request)
        cancel_task(worker);
    pthread_mutex_unlock(&worker->lock);
}

void ur_worker_cancel(UrWorker *worker)
{
    pthread_mutex_lock(&worker->lock);
    cancel_all(worker);
    pthread_mutex_unlock(&worker->lock);
}

void ur_worker_reset(UrWorker *worker)
{
    pthread_mutex_lock(&worker->lock);
    cancel_all(worker);
    ur_worker_status_clear(&worker->status);
    worker->resetting = true;
    pthread_mutex_unlock(&worker->lock);
}

void ur_worker_want(UrWorker *worker, unsigned extras)
{
    pthread_mutex_lock(&worker->lock);
    worker->wanted = extras;
    if (worker->task >= 0 && !(extras & UR_EXTRA_BIT(worker->task)))
        cancel_task(worker);
    wake_and_unlock(worker);
}

UrWorkerStatus ur_worker_status(UrWorker *worker)
{
    pthread_mutex_lock(&worker->lock);
    UrWorkerStatus status = worker->status;
    status.error = status.error ? g_error_copy(status.error) : NULL;
    status.result = status.result ? ur_result_ref(status.result) : NULL;
    for (int extra = 0; extra < UR_EXTRA_COUNT; extra++)
        ur_extra_value_ref(status.extras[extra]);
    worker->notified = false;
    pthread_mutex_unlock(&worker->lock);
    return status;
}

double ur_worker_progress(UrWorker *worker, char **stage)
{
    pthread_mutex_lock(&worker->lock);
    const double fraction = worker->fraction;
    *stage = g_utf8_make_valid(worker->stage, -1);
    pthread_mutex_unlock(&worker->lock);
    return fraction;
}
