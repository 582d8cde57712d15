/* Every score of the session's result. Choosing a row chooses the pair that the panes show. */
#pragma once

#include <gtk/gtk.h>

#include "app/session.h"

#define UR_TYPE_SCORE_TABLE (ur_score_table_get_type())
G_DECLARE_FINAL_TYPE(UrScoreTable, ur_score_table, UR, SCORE_TABLE, GtkBox)

GtkWidget *ur_score_table_new(UrSession *session);
/* For scenes that name published results. */
void ur_score_table_show_published(UrScoreTable *self, bool shown);
/* The height that fits up to six rows. The table scrolls if it gets less. */
int ur_score_table_wanted_height(UrScoreTable *self, int width);
