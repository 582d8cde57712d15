/* Files of Hz and dB that lie among the recordings. */
#pragma once

#include <stdbool.h>

typedef enum {
    UR_CURVE_MICROPHONE, /* a calibration file */
    UR_CURVE_TARGET,
    UR_CURVE_OTHER, /* such as a measured frequency response */
    UR_CURVE_KIND_COUNT
} UrCurveKind;

/* Absolute paths, by kind; each list is NULL-terminated, or NULL. */
typedef struct {
    char **paths[UR_CURVE_KIND_COUNT];
    char **faults; /* why files that are named like curves could not be read */
} UrFoundCurves;

/* Adds the file if it is such a curve, even a damaged one, and no table of positions. */
bool ur_found_curves_add(UrFoundCurves *curves, const char *path);
UrFoundCurves ur_found_curves_copy(const UrFoundCurves *curves);
void ur_found_curves_clear(UrFoundCurves *curves);

/* The names of one kind's files, with commas between them; NULL if there are none. */
char *ur_found_curves_names(const UrFoundCurves *curves, UrCurveKind kind);
