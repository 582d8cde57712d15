/* Memory aligned for FFTW and vector kernels. Like g_malloc, it aborts when there is none. */
#pragma once

#include <glib.h>

void *ur_buffer_new(size_t count, size_t item_size);
void *ur_buffer_new0(size_t count, size_t item_size);
void ur_buffer_free(void *buffer);
/* Gives back all but the first `size` bytes. The buffer may move. */
void *ur_buffer_shrink(void *buffer, size_t size);

/* `count` rounded up so that rows of that many items all stay aligned. */
size_t ur_buffer_stride(size_t count, size_t item_size);

static inline void ur_buffer_cleanup(void *address)
{
    ur_buffer_free(*(void **)address);
}

/* Like g_autofree: `ur_autobuffer float *work = ur_buffer_new(n, sizeof *work);` */
#define ur_autobuffer __attribute__((cleanup(ur_buffer_cleanup)))
