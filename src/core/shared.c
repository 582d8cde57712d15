#include "core/shared.h"

#include <stdalign.h>
#include <stdatomic.h>

/* Lies just ahead of the value. */
typedef struct {
    alignas(max_align_t) atomic_int references;
    GDestroyNotify clear;
} Header;

void *ur_shared_new(size_t size, GDestroyNotify clear)
{
    Header *header = g_malloc0(sizeof *header + size);
    atomic_init(&header->references, 1);
    header->clear = clear;
    return header + 1;
}

void *ur_shared_ref(const void *value)
{
    if (value)
        atomic_fetch_add(&((Header *)value - 1)->references, 1);
    return (void *)value;
}

void ur_shared_unref(void *value)
{
    Header *header = value ? (Header *)value - 1 : NULL;
    if (header && atomic_fetch_sub(&header->references, 1) == 1) {
        header->clear(value);
        g_free(header);
    }
}

bool ur_shared_is_sole(const void *value)
{
    return atomic_load(&((Header *)value - 1)->references) == 1;
}
