/* An export as it will come out: the page, or the first rows of the table. */
#pragma once

#include "app/views/figure-output.h"

typedef struct {
    UrFigureOutput *output;
    int width, height, scale; /* the space available, in logical pixels */
    GdkTexture *page;
    char *table;
} UrFigurePreview;

/* A UrJobWork on a UrFigurePreview. Fills in `page` or `table`, or fails as the export would. */
bool ur_figure_preview_make(void *data, const UrProgress *progress, GError **error);
void ur_figure_preview_free(void *data);
