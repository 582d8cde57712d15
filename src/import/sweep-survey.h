/* Which of a plan's files are raw recordings, and which are the excitations that were played. */
#pragma once

#include "acoustics/sweep-track.h"
#include "core/progress.h"
#include "import/plan.h"

typedef enum { UR_FILE_RESPONSE, UR_FILE_RAW, UR_FILE_EXCITATION } UrFileRole;

typedef struct {
    UrFileRole role;
    UrSweepLaw law; /* its growth is 0 unless the file holds sweeps */
    size_t sweeps;
} UrSurveyedFile;

/* One for each file; NULL if cancelled. Where an excitation is no sweep, every sustained sound
 * that is long enough to hold it counts as raw. */
UrSurveyedFile *ur_survey_sweeps(const UrImportPlan *plan, const char *excitation,
                                 const UrProgress *progress, GError **error);

/* The index of the excitation that suits a raw recording best, or -1 if there is none. */
int ur_choose_excitation(const UrImportPlan *plan, const UrSurveyedFile *files, size_t recording);
