#pragma once

/* Sets up the locale, translations and the allocator. Each program calls it first. */
void ur_startup(void);
