#include "core/parallel.h"

#include <glib.h>
#include <pthread.h>
#include <stdbool.h>
#include <stdint.h>

#if defined(__SSE__)
#include <xmmintrin.h>
#endif

#include "core/priority.h"

enum { MAX_THREADS = 256 };

typedef struct Batch {
    UrTask task;
    void *data;
    size_t count;
    size_t started;
    size_t finished;
    struct Batch *older;
} Batch;

/* POSIX locks rather than GLib's, which ThreadSanitizer cannot see. */
static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static pthread_cond_t changed = PTHREAD_COND_INITIALIZER;
static Batch *newest; /* the batches that still have a task to start */
static size_t wanted_threads;
static size_t workers;

/* Decaying tails reach denormal numbers, which are a hundred times slower. */
static void run_without_denormals(const Batch *batch, size_t index)
{
#if defined(__SSE__)
    const unsigned flush_inputs_and_results = 0x8040;
    const unsigned before = _mm_getcsr();
    _mm_setcsr(before | flush_inputs_and_results);
    batch->task(index, batch->data);
    _mm_setcsr(before);
#elif defined(__aarch64__)
    const uint64_t flush = 1U << 24;
    uint64_t before;
    __asm__ volatile("mrs %0, fpcr" : "=r"(before));
    __asm__ volatile("msr fpcr, %0" : : "r"(before | flush));
    batch->task(index, batch->data);
    __asm__ volatile("msr fpcr, %0" : : "r"(before));
#else
    batch->task(index, batch->data);
#endif
}

/* Called, and returns, with the lock held. */
static void run_next_task(Batch *batch)
{
    const size_t index = batch->started++;
    if (batch->started == batch->count) {
        Batch **link = &newest;
        while (*link && *link != batch)
            link = &(*link)->older;
        *link = batch->older;
    }
    pthread_mutex_unlock(&lock);
    run_without_denormals(batch, index);
    ur_priority_give_way();
    pthread_mutex_lock(&lock);
    if (++batch->finished == batch->count)
        pthread_cond_broadcast(&changed);
}

static void *run_worker(void *argument)
{
    const size_t number = GPOINTER_TO_SIZE(argument);
    ur_priority_step_back();
    pthread_mutex_lock(&lock);
    while (true) {
        if (newest && number < wanted_threads)
            run_next_task(newest);
        else
            pthread_cond_wait(&changed, &lock);
    }
    return NULL;
}

static size_t threads_while_locked(void)
{
    if (wanted_threads == 0) {
        const char *setting = g_getenv("UNROOM_THREADS");
        const size_t asked = setting ? g_ascii_strtoull(setting, NULL, 10) : 0;
        wanted_threads = MIN(asked ? asked : g_get_num_processors(), MAX_THREADS);
    }
    return wanted_threads;
}

/* If no thread can be started, the caller does all the work. */
static void start_workers(size_t useful)
{
    pthread_t thread;
    while (workers + 1 < MIN(useful, threads_while_locked()) &&
           pthread_create(&thread, NULL, run_worker, GSIZE_TO_POINTER(workers + 1)) == 0) {
        pthread_detach(thread);
        workers++;
    }
}

void ur_parallel_for(size_t count, UrTask task, void *data)
{
    if (count == 0)
        return;
    pthread_mutex_lock(&lock);
    Batch batch = {task, data, count, .older = newest};
    newest = &batch;
    if (count > 1) {
        start_workers(count);
        pthread_cond_broadcast(&changed);
    }
    while (batch.started < count)
        run_next_task(&batch);
    while (batch.finished < count)
        pthread_cond_wait(&changed, &lock);
    /* The last task to start took the batch off the list. */
    pthread_mutex_unlock(&lock); // NOLINT(clang-analyzer-core.StackAddressEscape)
}

size_t ur_parallel_threads(void)
{
    pthread_mutex_lock(&lock);
    const size_t threads = threads_while_locked();
    pthread_mutex_unlock(&lock);
    return threads;
}

void ur_parallel_set_threads(size_t threads)
{
    pthread_mutex_lock(&lock);
    wanted_threads = MIN(threads, MAX_THREADS);
    pthread_mutex_unlock(&lock);
}
