/* One recording among those that are averaged for a pair. */
#pragma once

#include <stdbool.h>

typedef enum {
    UR_SHOT_GOOD,
    UR_SHOT_CLIPPED,
    UR_SHOT_ODD_LEVEL,
    UR_SHOT_ODD_SHAPE,
    UR_SHOT_UNUSABLE, /* missing, truncated, silent or not audio */
} UrShotVerdict;

typedef struct {
    char *file;
    int file_rate; /* Hz; 0 if unusable */
    double angle;  /* degrees, from a name such as "030deg"; or NaN */
    double start;  /* s from the timing reference to the first sample, if the file says */
    /* The tallest sample in its channel, and in the whole file: the magnitude, and s from the
     * first. */
    double peak, peak_time, file_peak, file_peak_time;
    UrShotVerdict verdict;
    bool used;         /* in the average; an outlier is only if the measurement keeps them */
    double shift;      /* s by which it was advanced, to align it with the others */
    double level_db;   /* of its first 100 ms, against the median shot */
    double similarity; /* its correlation with the median shot, at most 1 */
} UrShot;

/* Translated: "good", "clipped" and so on. */
const char *ur_shot_verdict_label(UrShotVerdict verdict);

/* The angle in a name such as "P1-030deg.wav", "az-45" or "90°", from 0 to 360; or NaN. */
double ur_angle_from_name(const char *path);
