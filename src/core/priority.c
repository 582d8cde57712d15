#include "core/priority.h"

#include <stdbool.h>
#include <sys/resource.h>
#include <unistd.h>

enum { NICENESS = 10 };

static bool favoured;

void ur_priority_favour_main_thread(void)
{
    favoured = true;
}

void ur_priority_step_back(void)
{
    /* Elsewhere niceness belongs to the whole process. */
#ifdef __linux__
    if (favoured)
        setpriority(PRIO_PROCESS, (id_t)gettid(),
                    getpriority(PRIO_PROCESS, (id_t)getpid()) + NICENESS);
#endif
}
