/* The scores of the session's result. Choosing a row chooses the pair that the panes show. */
#pragma once

#include <gtk/gtk.h>

#include "app/session.h"

#define UR_TYPE_SCORE_TABLE (ur_score_table_get_type())
G_DECLARE_FINAL_TYPE(UrScoreTable, ur_score_table, UR, SCORE_TABLE, GtkBox)

GtkWidget *ur_score_table_new(UrSession *session);
/* At first it shows only five of the scores. */
void ur_score_table_show_all(UrScoreTable *self, bool all);
/* For scenes that name published results. */
void ur_score_table_show_published(UrScoreTable *self, bool shown);
/* The height that fits three rows, or up to six within a quarter of `room`. */
int ur_score_table_wanted_height(UrScoreTable *self, int width, int room);
