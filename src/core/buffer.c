#include "core/buffer.h"

#include <string.h>

enum { ALIGNMENT = 64 };

void *ur_buffer_new(size_t count, size_t item_size)
{
    return g_aligned_alloc(MAX(count, 1), MAX(item_size, 1), ALIGNMENT);
}

void *ur_buffer_new0(size_t count, size_t item_size)
{
    return memset(ur_buffer_new(count, item_size), 0, count * item_size);
}

void ur_buffer_free(void *buffer)
{
    g_aligned_free(buffer);
}

size_t ur_buffer_stride(size_t count, size_t item_size)
{
    const size_t step = ALIGNMENT / item_size;
    return (count + step - 1) / step * step;
}
