/* Allocation aborts when it fails, so a large job asks first whether it fits. */
#pragma once

#include "core/error.h"

/* The bytes that this process can still take: the least that its resource limits, its control
 * group and the machine allow. */
size_t ur_memory_available(void);

/* Fails, naming the need, if a job of `need` bytes does not fit. It already has `held` of them. */
bool ur_memory_check(size_t need, size_t held, GError **error);
