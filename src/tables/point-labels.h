/* What a row's label says: "room", "Speaker 2", "FL" or "Seat 1". */
#pragma once

#include "scene/channel-names.h"
#include "scene/scene.h"

typedef enum {
    UR_LABEL_PLAIN, /* only a name or a number */
    UR_LABEL_ROOM,
    UR_LABEL_KIND,    /* "speaker 2", "mic" or "Seat 1" */
    UR_LABEL_CHANNEL, /* "FL": a loudspeaker, unless it stands among microphones */
    UR_LABEL_PLACE,   /* "Pos 1": a microphone, unless it stands among loudspeakers */
} UrLabelForm;

typedef struct {
    UrLabelForm form;
    UrPointKind kind;      /* for the last three forms */
    UrChannelRole channel; /* for UR_LABEL_CHANNEL */
    int number;            /* -1 if there is none */
    bool is_named;         /* by more than a kind and a number */
} UrPointLabel;

/* `cells` are those of the row's label. `is_headed` if a heading or the file's name gives a kind.
 */
UrPointLabel ur_point_label(char *const *cells, bool is_headed);

/* Whether `text` begins with a word for the room, and names no point. */
bool ur_names_room(const char *text);
/* Whether `text` begins as the label of a point does. */
bool ur_begins_like_point(const char *text);

/* Sets `is_named` for each kind that a title or a file's name is about. "Facing speaker 2" is
 * about none. */
void ur_title_kinds(const char *text, bool is_named[2]);
