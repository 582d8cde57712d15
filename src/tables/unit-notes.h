/* Remarks that state a table's unit, such as "All values in feet" or "Microphones (cm)". */
#pragma once

#include <stdbool.h>
#include <stddef.h>

typedef struct {
    double unit;     /* m; 0 if the text states none */
    bool is_general; /* it speaks of values, units or positions */
    bool says_all;
    bool is_plain;    /* no other subject comes first, as in "Cable lengths in feet" */
    bool is_unclear;  /* it names two units, or one for only some axes */
    bool is_aside;    /* it stands in a cell beside the rows */
    bool has_subject; /* it speaks of the room, or of one kind of point */
    /* Where it stands: its line, and how many rows come before it. */
    size_t line, rows_before;
    char *text;
} UrUnitNote;

/* Leaves the last three fields empty. */
UrUnitNote ur_unit_note(const char *text);

/* The unit of a text such as "ft", "(cm)" or "in feet", or 0 if it says anything more. */
double ur_unit_alone(const char *text);
