#include "panes/loudness.h"

#include "core/decibel.h"
#include "panes/parts.h"

static double undo(double level_gain_db)
{
    return isfinite(level_gain_db) ? ur_amplitude_from_db(-level_gain_db) : 1;
}

double ur_equal_loudness(const UrScore *row)
{
    return undo(row->listening.total.level_gain_db);
}

/* The paper's sums have no listening scores of their own. */
static double match_sums(const UrTrial *trial, const UrScore *row, const UrSignals *after)
{
    size_t arrival = 0;
    g_autoptr(UrSignals) before = ur_trial_before(trial, row, &arrival);
    const UrOctaveSet octaves = row->listening.counted;
    const UrHeard plain =
        ur_heard_after(before->samples, before->length, (double)arrival, before->rate, octaves);
    const UrHeard filtered = ur_heard_after(after->samples, after->length,
                                            (double)ur_trial_due(trial, row), after->rate, octaves);
    return undo(ur_listening_compare(&plain, &filtered, octaves).total.level_gain_db);
}

UrSeries *ur_series_after(const UrResult *result, size_t row)
{
    const UrTrial *trial = &result->trials[row];
    const UrScore *score = &result->scores[row];
    g_autoptr(UrSignals) after = ur_trial_after(trial, score);
    UrSeries *series =
        ur_series_new_signal(after, 0, -(double)ur_trial_due(trial, score) / after->rate);
    series->gain = score->is_summed ? match_sums(trial, score, after) : ur_equal_loudness(score);
    return series;
}

void ur_figure_note_loudness(UrFigure *figure, const UrScore *row)
{
    ur_figure_note(figure, "%s",
                   isfinite(row->listening.total.level_gain_db) ? _("equal loudness")
                                                                : _("loudness not matched"));
}
