/* Writes a scene's filters or responses for other programs. */
#pragma once

#include "core/progress.h"
#include "playback/headroom.h"
#include "scene/scene.h"
#include "scoring/listening.h"

typedef enum {
    UR_TARGET_FILTERS,
    UR_TARGET_RESPONSES,
    UR_TARGET_SOFA,
    UR_TARGET_TRUE_STEREO,
    UR_TARGET_BRUTEFIR,
    UR_TARGET_PIPEWIRE,
    UR_TARGET_CAMILLADSP_2,
    UR_TARGET_CAMILLADSP_3,
    UR_TARGET_CAMILLADSP_4,
    UR_TARGET_EQUALIZER_APO,
    UR_TARGET_COUNT,
} UrTarget;

typedef struct {
    const char *word;      /* on the command line */
    const char *label;     /* untranslated */
    const char *help;      /* untranslated: what the file holds, or how to use it */
    const char *extension; /* the usual one */
    const char *companion; /* ends the name of a configuration's file of filters; or NULL */
    bool takes_devices;
    bool names_channels; /* otherwise, only their order counts */
} UrTargetInfo;

extern const UrTargetInfo ur_targets[UR_TARGET_COUNT];

/* Whether it is the room's responses, and not filters. */
static inline bool ur_target_is_room(UrTarget target)
{
    return target == UR_TARGET_RESPONSES || target == UR_TARGET_SOFA;
}

typedef struct {
    UrTarget target;
    const char *path;
    int rate;      /* Hz; 0 for the scene's */
    size_t length; /* samples at that rate; 0 for all */
    /* Set in a configuration, where NaN attenuates by UrHeadroom's tones_db. The samples in
     * files are never scaled. */
    double gain_db;
    const char *capture, *playback; /* ALSA devices, or NULL for standard input and output */
} UrFilterExport;

typedef struct {
    char *filter_path; /* beside a configuration; otherwise NULL */
    char **backups;    /* of the files that were replaced, where they held more than an export */
    size_t inputs, outputs;
    int rate;
    size_t length;
    double latency;      /* s; NaN for responses, as is the headroom */
    UrHeadroom headroom; /* of the filters as written, before the gain */
    double gain_db;      /* NaN without a configuration */
    char **notes;        /* all of this, as translated sentences */
    UrVerdict verdict;
    char *judgement; /* as in UrChain; NULL for responses */
} UrFilterExportReport;

/* The usual name for the filters of a configuration at `path`; NULL for a target without one. If
 * another file has that name, an export numbers its own. */
char *ur_filter_export_companion(UrTarget target, const char *path);

/* Fails if the target cannot hold the scene's numbers of inputs and outputs. */
bool ur_filter_export_check(const UrScene *scene, UrTarget target, GError **error);

/* The warnings about the scene that bear on this target. */
char **ur_filter_export_warnings(const UrScene *scene, UrTarget target);

bool ur_filter_export(const UrScene *scene, const UrFilterExport *request,
                      const UrProgress *progress, UrFilterExportReport *report, GError **error);
void ur_filter_export_report_clear(UrFilterExportReport *report);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(UrFilterExportReport, ur_filter_export_report_clear)
