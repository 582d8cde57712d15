/* This folder keeps frames short where there is no graphics card. GTK's cairo renderer walks the
 * whole window for every frame, and draws it on the main thread. None of it changes what is seen.
 */
#pragma once

/* Picks cairo if there is no card, since emulated OpenGL is slow to load and far slower to draw.
 * It changes the environment, so call it before GTK or any thread starts. */
void ur_renderer_choose(void);
