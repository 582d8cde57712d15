/* What the robust inverse is told about the model's errors, and what it may do. */
#pragma once

typedef struct {
    double position_error; /* m */
    double speed_error;    /* a fraction of c */
    double band[2];        /* Hz; outside it the filter is a plain delay. NaN: everywhere. */
    double max_boost_db;
} UrRobustSettings;
