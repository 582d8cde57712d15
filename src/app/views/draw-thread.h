/* One thread builds and draws all figures, so that the main thread never does. */
#pragma once

typedef void (*UrDrawStep)(void *data);

/* Runs `work` on that thread, in the order of arrival, and then `done` on the main one. */
void ur_draw_thread_submit(UrDrawStep work, UrDrawStep done, void *data);
