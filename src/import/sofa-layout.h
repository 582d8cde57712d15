/* The room, the points and the pairs that SOFA files give. What stands in one place in several
 * measurements or files is one point. */
#pragma once

#include "directions/transducer.h"
#include "io/sofa.h"
#include "tables/position-table.h"

typedef struct {
    UrVector position; /* as in the table; an ear has that of its head */
    UrVector view;
    size_t part; /* which receiver or emitter of its file */
    bool is_ear;
} UrSofaPoint;

typedef struct UrSofaLayout {
    UrPositionTable *table;    /* its rows are numbered from 1, in the order of `points` */
    GArray *points[2];         /* of UrSofaPoint, by UrPointKind */
    UrVector corners[2];       /* as in the first file; NaN if they are unknown or absurd */
    double temperature, speed; /* likewise */
    size_t left_out;           /* responses of a pair that has one already, or of too many points */
    bool is_lifted;            /* the files put the listener at no height */
    bool is_mirrored, is_ambisonic;
} UrSofaLayout;

UrSofaLayout *ur_sofa_layout_new(void);
/* `sofa` has its responses. Returns false, adding nothing, if it is of another room. */
bool ur_sofa_layout_add(UrSofaLayout *layout, const UrSofa *sofa, const char *path);
/* Fills in the table's room and points, once all files are added. */
void ur_sofa_layout_finish(UrSofaLayout *layout);

UR_DEFINE_SHARED(UrSofaLayout, ur_sofa_layout)
