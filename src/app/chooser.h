/* Getting files from the user: the desktop's file chooser, and drag and drop. */
#pragma once

#include <gtk/gtk.h>

#include "io/audio-file.h"

typedef enum { UR_CHOOSE_FILE, UR_CHOOSE_FILES, UR_CHOOSE_FOLDER, UR_CHOOSE_SAVE } UrChoose;

typedef struct {
    UrChoose what;
    const char *title;       /* translated */
    const char *filter_name; /* translated; NULL shows all files */
    const char *suffixes;    /* such as "wav flac"; any letter case matches */
    const char *name;        /* suggested when saving */
    const char *near;        /* a file in the folder to start from, or NULL for the last one */
} UrChooser;

/* Room EQ Wizard exports a response as text. */
#define UR_RECORDING_SUFFIXES UR_AUDIO_SUFFIXES " txt"

/* `paths` ends with NULL and holds at least one. */
typedef void (*UrChosen)(GtkWidget *owner, const char *const *paths);

/* `chosen` is not called if the user cancels or the owner's window closes. */
void ur_choose(GtkWidget *owner, const UrChooser *chooser, UrChosen chosen);
/* Calls `chosen` with the local files that are dropped on the widget. */
void ur_accept_drops(GtkWidget *owner, UrChosen chosen);
