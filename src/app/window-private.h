#pragma once

#include "app/job.h"
#include "app/window.h"

struct _UrWindow {
    AdwApplicationWindow parent;
    AdwHeaderBar *header;
    AdwWindowTitle *heading;
    GtkMenuButton *open_menu;
    GMenu *recent;
    AdwFlap *flap;
    GtkBox *results;
    GtkPaned *divider;
    UrJobBar *job_bar;

    UrSession *session;
    GtkWidget *panes, *scores;
    int scores_height; /* what the table last wanted */
    guint fitting;
};
