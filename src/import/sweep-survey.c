#include "import/sweep-survey.h"

#include <glib/gi18n.h>

#include "acoustics/deconvolve.h"
#include "sweeps/channels.h"
#include "sweeps/played.h"
#include "system/atomic-file.h"

/* Far less than another pace counts, and more than the error of a track. */
#define OTHER_COUNT_COST 0.02
#define SAME_FOLDER_BONUS 0.01

static UrSurveyedFile survey_file(const UrSignals *signals)
{
    size_t loudest = 0;
    UrSweepTrack track;
    if (signals && ur_is_sequence(signals))
        return (UrSurveyedFile){UR_FILE_EXCITATION};
    if (!signals || !ur_find_loudest(signals, &loudest) ||
        !ur_track_sweeps(ur_signals_channel(signals, loudest), signals->length, signals->rate,
                         &track))
        return (UrSurveyedFile){UR_FILE_RESPONSE};
    if (!ur_sweep_is_dry(signals, loudest) || ur_find_loopback(signals) >= 0)
        return (UrSurveyedFile){UR_FILE_RAW, track.law, track.count};
    g_auto(UrPlayed) played = {0};
    ur_played_init(&played, signals);
    return (UrSurveyedFile){UR_FILE_EXCITATION, track.law, played.sweep_count};
}

static double seconds_of(const UrImportFile *file)
{
    return (double)file->info.length / file->info.rate;
}

UrSurveyedFile *ur_survey_sweeps(const UrImportPlan *plan, const char *excitation,
                                 const UrProgress *progress, GError **error)
{
    g_autoptr(UrSignals) played =
        excitation ? ur_audio_read_at(excitation, plan->rate, NULL, error) : NULL;
    if (excitation && !played)
        return NULL;
    /* The length of an excitation that is no sweep, and whose recordings cannot be recognised. */
    double other = played && survey_file(played).law.growth == 0
                       ? (double)played->length / played->rate
                       : INFINITY;
    const guint count = plan->files->len;
    g_autofree UrSurveyedFile *files = g_new0(UrSurveyedFile, count + 1);
    g_autofree bool *is_steady = g_new0(bool, count + 1);
    for (guint i = 0; i < count; i++) {
        const UrImportFile *file = ur_import_file(plan, i);
        if (!ur_progress_step(progress, (double)i / count, _("Looking for sweeps"), error))
            return NULL;
        g_autoptr(UrSignals) signals = ur_audio_read_at(file->path, plan->rate, NULL, NULL);
        files[i] = survey_file(signals);
        is_steady[i] = signals && ur_is_sustained(signals->samples, signals->length, signals->rate);
        if (excitation && !ur_check_not_input(excitation, file->path, NULL))
            files[i].role = UR_FILE_EXCITATION;
        else if (!excitation && files[i].role == UR_FILE_EXCITATION && files[i].law.growth == 0)
            other = MIN(other, seconds_of(file));
    }
    for (guint i = 0; i < count; i++)
        if (files[i].role == UR_FILE_RESPONSE && is_steady[i] &&
            seconds_of(ur_import_file(plan, i)) > other / 2)
            files[i].role = UR_FILE_RAW;
    return g_steal_pointer(&files);
}

/* How ill an excitation suits a recording. */
static double mismatch(const UrSurveyedFile *played, const UrSurveyedFile *raw)
{
    if (played->law.growth == 0 || raw->law.growth == 0)
        return played->law.growth == raw->law.growth ? 0 : INFINITY;
    const double octaves_short = MAX(log2(raw->law.high_hz / played->law.high_hz), 0);
    return fabs(log(played->law.growth / raw->law.growth)) +
           OTHER_COUNT_COST * ((played->sweeps != raw->sweeps) + octaves_short);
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
            mismatch(&files[i], raw) - SAME_FOLDER_BONUS * g_str_equal(folder, other);
        if (cost < least) {
            least = cost;
            best = (int)i;
        }
    }
    return best;
}
