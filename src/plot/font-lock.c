#include "plot/font-lock.h"

#include <pthread.h>

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static _Thread_local int depth;

void ur_fonts_lock(void)
{
    if (depth++ == 0)
        pthread_mutex_lock(&lock);
}

void ur_fonts_unlock(void)
{
    if (--depth == 0)
        pthread_mutex_unlock(&lock);
}
