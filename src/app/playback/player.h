/* Plays one of several time-aligned files through GTK's media back end, and keeps the position
 * when another is chosen. It emits "ready" once, or "failed" with a message. */
#pragma once

#include <gtk/gtk.h>
#include <stdbool.h>

#define UR_TYPE_PLAYER (ur_player_get_type())
G_DECLARE_FINAL_TYPE(UrPlayer, ur_player, UR, PLAYER, GObject)

/* Whether there is a sound server or a sound card. GTK reports no error without one. */
bool ur_has_sound_device(void);

/* `paths` ends with NULL. Starts paused. Playing stops with the last reference. */
UrPlayer *ur_player_new(const char *const *paths, size_t chosen);
void ur_player_choose(UrPlayer *self, size_t chosen);
/* The chosen file's, for GtkMediaControls; NULL until it is ready or has failed. */
GtkMediaStream *ur_player_stream(UrPlayer *self);
