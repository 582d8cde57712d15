#include "import/raw-sweeps.h"

#include <glib/gi18n.h>

#include "acoustics/excerpt.h"
#include "import/response-folder.h"
#include "import/sweep-survey.h"
#include "io/excitation-file.h"
#include "system/notes.h"
#include "wording/sweeps.h"

#define LEAD_S 0.1         /* ahead of the first arrival, from which the noise is measured */
#define SAME_LATENCY_S 0.1 /* by which recordings' arrivals may differ, if they share a latency */
#define LONGEST_S 20.0

typedef struct {
    UrImportPlan *plan;
    const UrSurveyedFile *surveyed;
    const char *excitation;
    const UrProgress *progress;
    UrSignals *estimate; /* shared by the recordings, so that their responses have one phase */
    GArray *starts;      /* for each response, UrSweepResponses.start */
} Step;

static bool has_name(const GPtrArray *files, const char *name)
{
    for (guint i = 0; i < files->len; i++)
        if (g_str_equal(((const UrDeconvolvedFile *)files->pdata[i])->name, name))
            return true;
    return false;
}

/* Without a loopback or a second, equal channel; unless a table counts the channels. */
static UrSignals *microphones_of(const Step *step, const UrSweepResponses *result, size_t sweep)
{
    const UrSignals *all = result->sweeps[sweep].deconvolved.responses;
    const size_t length = MIN(all->length, (size_t)(LONGEST_S * all->rate));
    if (step->plan->table->pairs->len > 0 || (result->loopback < 0 && !result->has_equal_channels))
        return ur_excerpt(all, 0, length);
    UrSignals *kept =
        ur_signals_new(result->has_equal_channels ? 1 : all->channels - 1, length, all->rate);
    for (size_t c = 0; c < kept->channels; c++) {
        const bool is_past = result->loopback >= 0 && (int)c >= result->loopback;
        memcpy(ur_signals_channel(kept, c), ur_signals_channel(all, c + is_past),
               length * sizeof *kept->samples);
    }
    return kept;
}

/* `notes` and `warnings` hold what concerns the whole recording. */
static void add_responses(Step *step, const char *recording, const char *excitation,
                          const UrSweepResponses *result, GStrvBuilder *notes,
                          GStrvBuilder *warnings)
{
    const size_t named = ur_count_named_speakers(recording);
    size_t speakers = 0;
    for (size_t i = 0; i < result->count; i++)
        speakers += named == result->count || !result->sweeps[i].is_repeat;
    if (named > 1 && named != speakers)
        ur_note(warnings, _("The name lists %zu loudspeakers, but the sweeps are those of %zu."),
                named, speakers);
    for (size_t i = 0, speaker = 0, shot = 0; i < result->count; i++) {
        const bool is_repeat = speakers < result->count && result->sweeps[i].is_repeat;
        speaker += i > 0 && !is_repeat;
        shot = is_repeat ? shot + 1 : 0;
        UrDeconvolvedFile *file = ur_deconvolved_file_new();
        file->name = ur_response_name(recording, speaker, speakers, shot);
        while (has_name(step->plan->deconvolved, file->name)) {
            g_free(file->name);
            file->name = ur_response_name(recording, speaker, speakers, ++shot);
        }
        file->recording = g_strdup(recording);
        file->excitation = excitation && result->divisor == UR_DIVISOR_GIVEN
                               ? g_filename_display_basename(excitation)
                               : NULL;
        file->response = microphones_of(step, result, i);
        file->peak_to_noise_db = fmin(result->sweeps[i].deconvolved.peak_to_noise_db, 200);
        const double *distortion = ur_trusted_distortion(result, i);
        for (size_t band = 0; band < UR_BAND_COUNT; band++)
            file->distortion[band] = distortion ? distortion[band] : NAN;
        ur_describe_sweep(result, i, notes, warnings);
        file->notes = g_strv_builder_end(notes);
        file->warnings = g_strv_builder_end(warnings);
        g_ptr_array_add(step->plan->deconvolved, file);
        g_array_append_val(step->starts, result->start);
    }
}

static bool deconvolve_file(Step *step, size_t index, GError **error)
{
    const UrImportPlan *plan = step->plan;
    const UrImportFile *file = ur_import_file(plan, index);
    const int found = step->excitation ? -1 : ur_choose_excitation(plan, step->surveyed, index);
    const UrProgress quiet = ur_progress_quiet(step->progress);
    UrDeconvolution job = {
        file->path, found >= 0 ? ur_import_file(plan, (size_t)found)->path : step->excitation,
        plan->rate, UR_SWEEP_OPTIONS_DEFAULT};
    job.options.lead = LEAD_S;
    job.options.estimate = step->estimate;
    job.options.progress = &quiet;
    g_autoptr(GStrvBuilder) notes = g_strv_builder_new();
    g_autoptr(GStrvBuilder) warnings = g_strv_builder_new();
    g_auto(UrSweepResponses) result = {0};
    if (!ur_deconvolution_run(&job, &result, notes, warnings, error)) {
        g_prefix_error(error, "%s: ", file->name);
        return false;
    }
    if (!step->estimate)
        step->estimate = ur_signals_ref(result.estimate);
    add_responses(step, file->name, job.excitation, &result, notes, warnings);
    return true;
}

/* The recording with the most treble comes first, since a sweep is best estimated from that. */
static bool deconvolve_all(Step *step, GError **error)
{
    const guint count = step->plan->files->len;
    guint first = count;
    for (guint i = 0; i < count; i++)
        if (step->surveyed[i].role == UR_FILE_RAW &&
            (first == count ||
             step->surveyed[i].law.high_hz > 2 * step->surveyed[first].law.high_hz))
            first = i;
    for (guint n = 0; n < count && first < count; n++) {
        const guint i = (first + n) % count;
        if (step->surveyed[i].role == UR_FILE_RAW &&
            !(ur_progress_step(step->progress, (double)n / count, _("Deconvolving"), error) &&
              deconvolve_file(step, i, error)))
            return false;
    }
    return true;
}

/* Each recording was cut at its own first arrival. If they can have had one latency, and were not
 * started by hand, this restores the times between them. */
static void keep_timing(Step *step)
{
    GPtrArray *files = step->plan->deconvolved;
    const double *starts = &g_array_index(step->starts, double, 0);
    double earliest = INFINITY, latest = -INFINITY;
    for (guint i = 0; i < files->len; i++) {
        earliest = MIN(earliest, starts[i]);
        latest = MAX(latest, starts[i]);
    }
    if (latest - earliest > SAME_LATENCY_S) {
        ur_import_note(step->plan->skipped,
                       _("The sweeps begin up to %.1f s apart in their recordings, so the timing "
                         "between files is lost. A loopback channel or timing chirps keep it."),
                       latest - earliest);
        return;
    }
    for (guint i = 0; i < files->len; i++) {
        UrDeconvolvedFile *file = files->pdata[i];
        g_autoptr(UrSignals) cut = file->response;
        const gint64 later = llround((starts[i] - earliest) * cut->rate);
        file->response = ur_excerpt(cut, -later, cut->length + (size_t)later);
    }
}

static int compare_files(const void *a, const void *b)
{
    return strverscmp(((const UrImportFile *)a)->name, ((const UrImportFile *)b)->name);
}

/* The responses of an earlier import may lie among the recordings, and would count twice. */
static void replace_files(UrImportPlan *plan, const UrSurveyedFile *surveyed)
{
    for (guint i = plan->files->len; i-- > 0;) {
        const UrImportFile *file = ur_import_file(plan, i);
        if (surveyed[i].role == UR_FILE_EXCITATION && plan->deconvolved->len == 0)
            ur_import_note(plan->skipped, _("Skipped, as a sweep that no room has altered: %s."),
                           file->name);
        if (surveyed[i].role != UR_FILE_RESPONSE ||
            (plan->deconvolved->len > 0 && ur_is_written_response(file->path)))
            g_array_remove_index(plan->files, i);
    }
    for (guint i = 0; i < plan->deconvolved->len; i++) {
        const UrDeconvolvedFile *made = plan->deconvolved->pdata[i];
        const UrSignals *response = made->response;
        const UrImportFile file = {
            g_strdup(made->path),
            g_strdup(made->name),
            {response->channels, response->length, response->rate, .is_float = true}};
        g_array_append_val(plan->files, file);
    }
    if (plan->deconvolved->len > 0)
        g_array_sort(plan->files, compare_files);
}

bool ur_import_deconvolve(UrImportPlan *plan, const char *excitation, const char *folder,
                          const UrProgress *progress, GError **error)
{
    g_autofree UrSurveyedFile *surveyed = ur_survey_sweeps(plan, excitation, progress, error);
    g_autoptr(GArray) starts = g_array_new(FALSE, FALSE, sizeof(double));
    Step step = {plan, surveyed, excitation, progress, .starts = starts};
    const bool is_done = surveyed && deconvolve_all(&step, error);
    ur_signals_unref(step.estimate);
    if (!is_done)
        return false;
    if (plan->deconvolved->len > 0) {
        keep_timing(&step);
        g_autofree char *used = ur_write_responses(plan->deconvolved, folder, plan->title, error);
        if (!used)
            return false;
    }
    replace_files(plan, surveyed);
    return plan->files->len > 0 ||
           ur_fail(error, UR_ERROR_INVALID,
                   _("These are sweeps as they are played. Add their recordings."));
}

static char *folder_of(const UrDeconvolvedFile *file)
{
    char *folder = g_filename_display_name(file->path);
    folder[strlen(folder) - MIN(strlen(file->name) + 1, strlen(folder))] = '\0';
    return folder;
}

static char **sentences_of(const UrDeconvolvedFile *file, bool are_warnings)
{
    return are_warnings ? file->warnings : file->notes;
}

static bool holds_for_all(const GPtrArray *files, const char *sentence, bool is_warning)
{
    const char *told = "";
    for (guint i = 0; i < files->len; i++) {
        const UrDeconvolvedFile *file = files->pdata[i];
        if (g_strv_contains((const char *const *)sentences_of(file, is_warning), sentence))
            told = file->recording;
        if (!g_str_equal(told, file->recording))
            return false;
    }
    return true;
}

/* What holds for every recording is said once. */
static void tell(const GPtrArray *files, bool are_warnings, GPtrArray *said)
{
    for (guint i = 0; i < files->len; i++) {
        const UrDeconvolvedFile *file = files->pdata[i];
        for (char **sentence = sentences_of(file, are_warnings); *sentence; sentence++)
            if (!holds_for_all(files, *sentence, are_warnings))
                ur_import_note(said, "%s: %s", are_warnings ? file->recording : file->name,
                               *sentence);
            else if (!g_ptr_array_find_with_equal_func(said, *sentence, g_str_equal, NULL))
                ur_import_note(said, "%s", *sentence);
    }
}

void ur_import_tell_deconvolved(const UrImportPlan *plan, GPtrArray *notes, GPtrArray *warnings)
{
    if (plan->deconvolved->len == 0)
        return;
    const UrDeconvolvedFile *first = plan->deconvolved->pdata[0];
    g_autofree char *folder = folder_of(first);
    ur_import_note(notes, _("Raw recordings were deconvolved; the responses are in %s."), folder);
    if (first->excitation)
        ur_import_note(notes, _("The excitation is %s."), first->excitation);
    tell(plan->deconvolved, false, notes);
    tell(plan->deconvolved, true, warnings);
}
