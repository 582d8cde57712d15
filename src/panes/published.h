/* The measured results that Lee, Goudeseune and Hasegawa-Johnson published for their plywood cube
 * (arXiv 1106.1199). They come from recordings that are not public, never from Unroom. */
#pragma once

#include <stdbool.h>

#include "study/score.h"

typedef struct {
    const char *title; /* untranslated; says "published" */
    bool matrix, windowed;
    size_t row_count;
    const char *const *row_names; /* the paper's own: "I" to "IV"; NULL in matrix mode */
    const UrScore *rows;          /* ordered as ours are; NaN where the paper gives no value */
} UrPublishedTable;

/* Scalar without a window, scalar with one, and matrix with one. */
const UrPublishedTable *ur_published_tables(size_t *count);
/* NULL if the paper has no such table. */
const UrPublishedTable *ur_published_find(bool matrix, bool windowed);

/* Translated: who published the figures, and why ours differ. */
const char *ur_published_credit(void);
