#include "core/priority.h"

#include <glib.h>
#include <sched.h>
#include <stdbool.h>

#ifdef __linux__
#include <stdint.h>
#include <sys/resource.h>
#include <sys/syscall.h>
#include <unistd.h>
#endif

static bool favoured;

void ur_priority_favour_main_thread(void)
{
    favoured = true;
}

void ur_priority_give_way(void)
{
    /* Under load each yield loses a time slice, so yields are rate-limited. */
    enum { LEAST_INTERVAL_US = 800 };
    static _Thread_local gint64 last;
    if (!favoured || g_get_monotonic_time() - last < LEAST_INTERVAL_US)
        return;
    sched_yield();
    last = g_get_monotonic_time();
}

#ifdef __linux__

/* Much more niceness would starve the work beside other programs. */
enum { NICENESS = 10, NICEST = 19, SLICE_NS = 400000 };

/* The argument of sched_setattr(2), which glibc declares only from 2.41. */
typedef struct {
    uint32_t size, policy;
    uint64_t flags;
    int32_t niceness;
    uint32_t priority;
    uint64_t slice_ns, deadline_ns, period_ns;
} Scheduling;

/* Niceness sets only the share of processor time. Under SCHED_BATCH a waking thread also never
 * preempts another, and with a short slice (Linux 6.12) it is itself preempted sooner. */
void ur_priority_step_back(void)
{
    if (!favoured || sched_getscheduler(getpid()) == SCHED_IDLE)
        return;
    const Scheduling wanted = {
        .size = sizeof wanted,
        .policy = SCHED_BATCH,
        .niceness = MIN(getpriority(PRIO_PROCESS, (id_t)getpid()) + NICENESS, NICEST),
        .slice_ns = SLICE_NS,
    };
    syscall(SYS_sched_setattr, 0, &wanted, 0);
}

#else

/* Elsewhere niceness belongs to the whole process. */
void ur_priority_step_back(void)
{
}

#endif
