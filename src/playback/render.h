/* Turns an audio file with a channel for each input of the filters into one with a channel for each
 * loudspeaker. Memory does not grow with the file's length. */
#pragma once

#include "core/progress.h"
#include "scene/scene.h"
#include "scoring/listening.h"

typedef struct {
    const char *input;
    const char *feeds; /* the output */
    const char *heard; /* a second output, for what the microphones would hear; or NULL */
    double gain_db;    /* for both; NaN for 0 dB, or less if that is needed against clipping */
} UrRenderRequest;

typedef struct {
    double gain_db;    /* applied */
    double peak_db;    /* of both outputs, after that gain */
    double latency;    /* s */
    int rate;          /* the input's */
    size_t length;     /* of the feeds, with the whole tail */
    UrAgainst against; /* the room that was heard, if one was */
    char **notes;      /* all of this and any warnings, as translated sentences */
    UrVerdict verdict;
    char *judgement; /* as in UrChain */
} UrRenderReport;

/* Writes float WAVs. On failure, and when cancelled, it leaves the outputs as they were. */
bool ur_render(const UrScene *scene, const UrRenderRequest *request, const UrProgress *progress,
               UrRenderReport *report, GError **error);
void ur_render_report_clear(UrRenderReport *report);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(UrRenderReport, ur_render_report_clear)
