/* What a calibration moved, and by how much. */
#pragma once

#include "recordings/recordings.h"

typedef struct {
    const char *quantity; /* in JSON: "wall", "absorption", "position", "speed", ... */
    char *subject;        /* in JSON: "x-", "speaker 2", "measurement a"; or NULL */
    char *label;          /* translated */
    const char *unit;     /* or NULL */
    size_t count;         /* of numbers: 3 for a position, otherwise 1 */
    double before[3], after[3];
    double change; /* after less before; for a position, the distance */
    /* For people, in handy units. */
    char *before_text, *after_text, *change_text;
} UrChange;

/* An array of UrChange. `recordings` give the latencies that were found for `before`. */
GArray *ur_list_changes(const UrScene *before, const UrScene *after,
                        const UrRecordings *recordings);
