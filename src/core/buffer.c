#include "core/buffer.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

enum { ALIGNMENT = 64 };

void *ur_buffer_new(size_t count, size_t item_size)
{
    size_t size = 0;
    void *buffer = NULL;
    if (!g_size_checked_mul(&size, count, item_size) ||
        posix_memalign(&buffer, ALIGNMENT, MAX(size, 1)) != 0)
        g_error("no memory for %zu items of %zu bytes", count, item_size);
    return buffer;
}

void *ur_buffer_new0(size_t count, size_t item_size)
{
    return memset(ur_buffer_new(count, item_size), 0, count * item_size);
}

void ur_buffer_free(void *buffer)
{
    free(buffer);
}

void *ur_buffer_shrink(void *buffer, size_t size)
{
    /* glibc shrinks in place, but the standard does not promise to keep the alignment. */
    void *shrunk = realloc(buffer, size);
    if (!shrunk || (uintptr_t)shrunk % ALIGNMENT == 0)
        return shrunk ? shrunk : buffer;
    void *aligned = memcpy(ur_buffer_new(size, 1), shrunk, size);
    free(shrunk);
    return aligned;
}

size_t ur_buffer_stride(size_t count, size_t item_size)
{
    const size_t step = ALIGNMENT / item_size;
    return (count + step - 1) / step * step;
}
