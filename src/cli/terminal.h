/* The progress line. What commands print is declared in cli/command.h. */
#pragma once

#include "core/progress.h"

/* Also makes the first Ctrl+C cancel the work, and the second end the program. */
const UrProgress *ur_terminal_begin_progress(void);
void ur_terminal_clear_progress(void);
