/* What the panes have in common. */
#pragma once

#include <glib/gi18n.h>

#include "panes/pane.h"
#include "plot/quantity.h"
#include "scene/derived.h"

extern const UrPane ur_pane_geometry, ur_pane_waveform, ur_pane_inversion, ur_pane_output,
    ur_pane_mse, ur_pane_decay, ur_pane_dr_tau, ur_pane_dr_absorption, ur_pane_dr_beta,
    ur_pane_dr_delay, ur_pane_frequency, ur_pane_wall_loss, ur_pane_air_loss, ur_pane_shots,
    ur_pane_pulse, ur_pane_polar, ur_pane_noise, ur_pane_sweet_spot;

/* For the unfiltered response, the filtered one and the pinned result. */
#define UR_PEN_BEFORE ((UrPen){.ink = UR_INK_BLUE})
#define UR_PEN_AFTER ((UrPen){.ink = UR_INK_ORANGE, .dash = UR_DASH_LONG})
#define UR_PEN_PINNED ((UrPen){.ink = UR_INK_GREY, .dash = UR_DASH_MIXED})

/* The nth of several series: each has its own hue and dash. */
UrPen ur_pen_at(size_t index);

UrAxis ur_time_axis(const char *label, double link_offset);
UrAxis ur_frequency_axis(void);
UrAxis ur_amplitude_axis(void);
UrAxis ur_level_axis(void);
/* Sets the y range from the data's top down by `depth` at most. The x range must be set. */
void ur_plot_limit_depth(UrPlot *plot, double depth_db);

/* "2", or "2 (left)". */
char *ur_point_name(const UrScene *scene, UrPointKind kind, size_t index);

void ur_figure_refuse(UrFigure *figure, const char *message);
/* Adds a phrase to `*text`, which may be NULL: a figure's note, or its subtitle. */
void ur_append_phrase(char **text, const char *format, ...) G_GNUC_PRINTF(2, 3);
#define ur_figure_note(figure, ...) ur_append_phrase(&(figure)->note, __VA_ARGS__)
#define ur_figure_describe(figure, ...) ur_append_phrase(&(figure)->subtitle, __VA_ARGS__)
void ur_figure_describe_pair(UrFigure *figure, const UrPaneInput *input);
/* The pair, or in matrix mode the microphone; then the settings of the inversion. */
void ur_figure_describe_filter(UrFigure *figure, const UrPaneInput *input);
/* Notes on the figure that its data are not measured, if they are not. */
void ur_figure_note_truth(UrFigure *figure, UrAgainst against);

/* The chosen pair's channel in the responses. */
size_t ur_pane_pair(const UrPaneInput *input);
/* The loudspeaker of the unfiltered response: in matrix mode the nearest, as for matched DR. */
size_t ur_pane_direct_speaker(const UrPaneInput *input);
/* If the chosen pair or row has no response, these set the figure's message and return false or
 * -1. */
bool ur_pane_require_pair(UrFigure *figure, const UrPaneInput *input);
int ur_pane_require_row(UrFigure *figure, const UrPaneInput *input);

/* The same choice in the pinned result. False if there is nothing to compare with. */
bool ur_pane_pinned(const UrPaneInput *input, UrPaneInput *pinned);
const char *ur_pinned_label(const UrPaneInput *input);

/* Copies the values. */
UrSeries *ur_series_from_curve(UrCurve curve);
