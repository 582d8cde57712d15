/* The rows of the score table. No GTK. */
#pragma once

#include "panes/published.h"
#include "study/result.h"

typedef enum { UR_ROW_OWN, UR_ROW_PINNED, UR_ROW_PUBLISHED } UrRowKind;

typedef struct {
    UrRowKind kind;
    char *name;
    UrScore score;
} UrScoreRow;

bool ur_row_is_mean(const UrScore *score);
/* "left out", "predicted", "outside" and so on; empty for a row that needs no mark. */
char *ur_row_basis(const UrScoreRow *row);

/* The mean, the rows in it, then those outside it; each followed by its pinned and published rows
 * for comparison. `pinned` and `published` may be NULL. */
GArray *ur_table_rows(const UrResult *result, const UrResult *pinned,
                      const UrPublishedTable *published);

/* The paper's table that is nearest to what the scene does; NULL unless it is the paper's scene. */
const UrPublishedTable *ur_published_for(const UrScene *scene);

/* The user's name for it, or else "Loudspeaker 2". */
char *ur_point_title(const UrScene *scene, UrPointKind kind, size_t index);
