/* Cairo 1.16 can abort when two threads draw text at once, even in different fonts: one drops a
 * cached font's last reference while the other takes it up again. Whoever draws text holds this
 * lock, which is recursive. */
#pragma once

void ur_fonts_lock(void);
void ur_fonts_unlock(void);
