#include "import/sweep-survey.h"

#include <glib/gi18n.h>

#include "acoustics/deconvolve.h"
#include "sweeps/channels.h"
#include "sweeps/played.h"
#include "system/atomic-file.h"

/* Far less than another pace counts, and more than the error of a track. */
#define OTHER_COUNT_COST 0.02
#define SAME_FOLDER_BONUS 0.01

static bool is_dry(const UrSignals *signals)
{
    for (size_t c = 0; c < signals->channels; c++)
        if (ur_track_sweeps(ur_signals_channel(signals, c), signals->length, signals->rate, NULL) &&
            !ur_sweep_is_dry(signals, c))
            return false;
    return true;
}

static UrSurveyedFile survey_file(const UrSignals *signals)
{
    size_t loudest = 0;
    UrSweepTrack track;
    if (!signals || !ur_find_loudest(signals, &loudest) ||
        !ur_track_sweeps(ur_signals_channel(signals, loudest), signals->length, signals->rate,
                         &track))
        return (UrSurveyedFile){UR_FILE_RESPONSE};
    if (!is_dry(signals))
        return (UrSurveyedFile){UR_FILE_RAW, track.law, track.count};
    g_auto(UrPlayed) played = {0};
    ur_played_init(&played, signals);
    return (UrSurveyedFile){UR_FILE_EXCITATION, track.law, played.sweep_count};
}

UrSurveyedFile *ur_survey_sweeps(const UrImportPlan *plan, const char *excitation,
                                 const UrProgress *progress, GError **error)
{
    g_autoptr(UrSignals) played =
        excitation ? ur_audio_read_at(excitation, plan->rate, NULL, error) : NULL;
    if (excitation && !played)
        return NULL;
    const bool is_no_sweep = played && survey_file(played).role == UR_FILE_RESPONSE;
    g_autofree UrSurveyedFile *files = g_new0(UrSurveyedFile, plan->files->len + 1);
    for (guint i = 0; i < plan->files->len; i++) {
        const UrImportFile *file = ur_import_file(plan, i);
        if (!ur_progress_step(progress, (double)i / plan->files->len, _("Looking for sweeps"),
                              error))
            return NULL;
        g_autoptr(UrSignals) signals = ur_audio_read_at(file->path, plan->rate, NULL, NULL);
        files[i] = survey_file(signals);
        const bool holds_it = is_no_sweep && (double)file->info.length / file->info.rate >
                                                 0.5 * (double)played->length / played->rate;
        if (excitation && !ur_check_not_input(excitation, file->path, NULL))
            files[i].role = UR_FILE_EXCITATION;
        else if (holds_it)
            files[i].role = UR_FILE_RAW;
    }
    return g_steal_pointer(&files);
}

int ur_choose_excitation(const UrImportPlan *plan, const UrSurveyedFile *files, size_t recording)
{
    const UrSurveyedFile *raw = &files[recording];
    g_autofree char *folder = g_path_get_dirname(ur_import_file(plan, recording)->path);
    int best = -1;
    double least = INFINITY;
    for (guint i = 0; i < plan->files->len; i++) {
        if (files[i].role != UR_FILE_EXCITATION)
            continue;
        g_autofree char *other = g_path_get_dirname(ur_import_file(plan, i)->path);
        const double cost =
            fabs(log(files[i].law.growth / raw->law.growth)) +
            OTHER_COUNT_COST * (files[i].sweeps != raw->sweeps) +
            OTHER_COUNT_COST * MAX(log2(raw->law.high_hz / files[i].law.high_hz), 0) -
            SAME_FOLDER_BONUS * g_str_equal(folder, other);
        if (cost < least) {
            least = cost;
            best = (int)i;
        }
    }
    return best;
}
