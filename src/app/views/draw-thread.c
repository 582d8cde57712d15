#include "app/views/draw-thread.h"

#include <glib.h>
#include <stdlib.h>

#include "core/priority.h"

typedef struct {
    UrDrawStep work, done;
    void *data;
} Request;

static GThreadPool *pool;

static gboolean deliver(void *data)
{
    const Request *request = data;
    request->done(request->data);
    return G_SOURCE_REMOVE;
}

static void run(void *data, void *unused)
{
    Request *request = data;
    ur_priority_step_back();
    request->work(request->data);
    g_idle_add_full(G_PRIORITY_DEFAULT, deliver, request, g_free);
}

/* Waits for the figure being drawn, so that the libraries do not unload under it. */
static void stop(void)
{
    g_thread_pool_free(pool, TRUE, TRUE);
}

void ur_draw_thread_submit(UrDrawStep work, UrDrawStep done, void *data)
{
    if (!pool) {
        pool = g_thread_pool_new(run, NULL, 1, TRUE, NULL);
        if (!pool || atexit(stop) != 0)
            g_error("Cannot start a thread");
    }
    g_thread_pool_push(pool, g_memdup2(&(Request){work, done, data}, sizeof(Request)), NULL);
}
