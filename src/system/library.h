/* The libraries that bring HDF5 and curl with them. Linked, they would add 10 ms to every start, so
 * they are loaded on first use. */
#pragma once

#include "core/error.h"

/* Held around loading and around every call: none of them is safe for threads. */
extern GMutex ur_library_lock;

/* For dlsym; never closed. An error gives only the cause. */
void *ur_library_load(const char *name, GError **error);
