/* A thread that turns scenes into results, and while no scene is waiting completes a preview's
 * scores and fills in the extras. No call here waits for it. */
#pragma once

#include "worker/extras.h"

typedef struct UrWorker UrWorker;

typedef struct {
    bool computing;                       /* the newest request has no answer yet */
    bool cancelled;                       /* and nothing has been asked since */
    GError *error;                        /* why the newest request failed, or NULL */
    UrResult *result;                     /* the newest, perhaps of an earlier request; or NULL */
    UrExtraValue *extras[UR_EXTRA_COUNT]; /* likewise */
} UrWorkerStatus;

void ur_worker_status_clear(UrWorkerStatus *status);

/* `notify` says that a task has ended or was cancelled, once until the next ur_worker_status.
 * Called on any thread with the worker locked, it should only wake whoever will look. */
UrWorker *ur_worker_new(void (*notify)(void *data), void *data);
/* Cancels all work. The thread frees the worker when it ends, and notifies no more. */
void ur_worker_close(UrWorker *worker);
/* Waits for every closed worker to end. */
void ur_workers_wait(void);

/* Copies the scene. It replaces a request that is waiting, but a result under way is finished
 * first: were it dropped, a long drag would show nothing. */
void ur_worker_request(UrWorker *worker, const UrScene *scene);
/* Drops the result under way if a request is waiting, as when a drag has come to rest. */
void ur_worker_hurry(UrWorker *worker);
/* Stops all work until the next request. */
void ur_worker_cancel(UrWorker *worker);
/* The same, and forgets all that was computed or read from files. */
void ur_worker_reset(UrWorker *worker);
/* UR_EXTRA_BIT of each extra to compute. */
void ur_worker_want(UrWorker *worker, unsigned extras);

/* The caller clears it. */
UrWorkerStatus ur_worker_status(UrWorker *worker);
/* How far the task in hand is, from 0 to 1. The caller frees `stage`, which may be empty. */
double ur_worker_progress(UrWorker *worker, char **stage);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(UrWorkerStatus, ur_worker_status_clear)
