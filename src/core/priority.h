/* With every core busy computing, a window's own thread would wait its turn, and stutter. */
#pragma once

/* How far a thread stands back, as niceness. Much more would starve it beside other programs. */
typedef enum { UR_PRIORITY_DRAWING = 5, UR_PRIORITY_COMPUTING = 10 } UrPriority;

/* For a program with a window to call once, before it starts any thread. */
void ur_priority_favour_main_thread(void);

/* Lowers this thread, and those that it starts, if the main thread is favoured. */
void ur_priority_step_back(UrPriority priority);
