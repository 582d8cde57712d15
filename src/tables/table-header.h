/* What the columns of a position table hold. */
#pragma once

#include "scene/scene.h"

enum { UR_NO_COLUMN = -1 };

typedef struct {
    int columns[3];  /* x, y and z; all UR_NO_COLUMN, or none */
    double units[3]; /* m; 0 where the heading names none */
} UrCoordinateColumns;

typedef struct {
    size_t count;                   /* 0 if the line is no header */
    UrCoordinateColumns plain;      /* "x", for rows that each hold one point */
    UrCoordinateColumns of_kind[2]; /* "sx" or "mic x", by UrPointKind */
    int number[2];                  /* "source" or "mic no", likewise */
    int file, channel, polarity, unit;
    guint64 labels; /* a bit for each column such as "name", "type" or "id" */
    guint64 notes;  /* likewise for "notes" or "comment" */
} UrTableHeader;

UrTableHeader ur_table_header(char *const *cells);

/* The axis that a heading such as "y (cm)" stands for, or -1. */
int ur_heading_axis(const char *cell);
/* Whether a heading such as "name", "No." or "Speaker" stands over labels. */
bool ur_heading_is_label(const char *cell);

static inline bool ur_header_is_of_pairs(const UrTableHeader *header)
{
    return header->count > 0 && header->plain.columns[0] == UR_NO_COLUMN;
}
