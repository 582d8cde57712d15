/* A figure on its way to a file, the clipboard or a preview. All work is done off the main thread.
 */
#pragma once

#include "app/job.h"
#include "plot/export.h"

typedef struct {
    UrFigure *figure;
    UrView view;
    UrFigureExport settings;
    char *path;
    GBytes *bytes;
} UrFigureOutput;

/* `view` may be NULL. */
UrFigureOutput *ur_figure_output_new(const UrFigure *figure, const UrView *view,
                                     const UrFigureExport *settings);
void ur_figure_output_free(UrFigureOutput *output);

/* Both take `output` over, and tell the user how it went. `bar` may be NULL. A dialog that is the
 * `owner` of a file closes once that is written. */
void ur_figure_output_copy(GtkWidget *owner, UrJobBar *bar, UrFigureOutput *output);
void ur_figure_output_save(GtkWindow *owner, UrJobBar *bar, UrFigureOutput *output,
                           const char *path);

/* The settings last used, so that a series of figures comes out alike. */
const UrFigureExport *ur_figure_output_settings(void);
