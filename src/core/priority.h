/* With every core busy computing, a window's own thread would wait its turn, and stutter. */
#pragma once

/* For a program with a window to call once, before it starts any thread. */
void ur_priority_favour_main_thread(void);

/* Lowers this thread, and those that it starts, if the main thread is favoured. */
void ur_priority_step_back(void);

/* Between two pieces of work. The kernel alone would let a waiting thread in only at its next tick,
 * up to 4 ms later. */
void ur_priority_give_way(void);
