/* Text files of hertz and decibels, and perhaps phase: target curves, and the calibration files of
 * microphones. A calibration file holds the microphone's response, not the correction for it. */
#pragma once

#include "core/error.h"

typedef struct {
    size_t count; /* at least 2 */
    double *hz;   /* rising and above 0; a row for 0 Hz stands at 1 Hz or less */
    double *db;
    double *degrees; /* unwrapped; NULL unless every row has a phase */
} UrCurveFile;

/* In any encoding that system/text-file.h reads. Errors begin with `name`, and give the line and
 * the cause. A microphone's sensitivity, above the rows, is passed over like any title. */
UrCurveFile *ur_curve_file_parse(const char *bytes, size_t size, const char *name, GError **error);
UrCurveFile *ur_curve_file_read(const char *path, GError **error);
void ur_curve_file_free(UrCurveFile *curve);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(UrCurveFile, ur_curve_file_free)
