/* Which recording belongs to which loudspeaker and microphone, and where those stand: a proposal
 * that the user can correct before it becomes a scene. It is a value. */
#pragma once

#include "import/curves.h"
#include "import/deconvolved.h"
#include "io/audio-file.h"
#include "tables/position-table.h"

typedef struct {
    char *path; /* absolute */
    char *name; /* UTF-8, from the folder that holds all the files */
    UrAudioInfo info;
    bool is_pulse; /* an anechoic recording of the source */

    /* See import/screen.h. */
    bool is_examined, is_impulsive;
    bool is_stray;    /* noise or speech, among responses */
    int only_channel; /* from 1, if the other of two is equal to it or silent; otherwise 0 */
} UrImportFile;

typedef struct {
    char *label; /* its number or word in the files' names, or its channel */
    bool used;
    bool is_placed; /* by the user, at `place`; see import/placing.h */
    UrTablePoint place;
} UrImportPoint;

/* One shot of one pair. All of a pair's entries have the same channel and polarity. */
typedef struct {
    size_t file;
    int channel;      /* from 1 */
    size_t points[2]; /* indices, by UrPointKind */
    int polarity;     /* 1 or -1 if a table gives it, otherwise 0 */
} UrImportEntry;

typedef struct {
    char *title;
    GArray *files;     /* of UrImportFile, in order of name */
    GArray *points[2]; /* of UrImportPoint, by UrPointKind */
    GArray *entries;   /* of UrImportEntry */
    bool is_guess;     /* loudspeakers and microphones may be the wrong way round */

    int rate; /* Hz, of the files that hold none; or 0 */

    UrPositionTable *table; /* never NULL, but it may be empty */
    char *table_name;       /* where that came from, or NULL */
    bool table_is_chosen;   /* by the user, and not only found among the recordings */
    char *unread_table; /* the name of one among the recordings that could not be read, or NULL */

    struct UrSofaLayout *sofa; /* if SOFA files gave the table; shared */

    bool locates_microphones; /* from the arrival times */

    UrScene *base; /* the scene whose room, points and settings stay; or NULL */
    char *base_name;
    UrPositionTable *base_table; /* its points */

    UrFoundCurves curves;
    GPtrArray *deconvolved; /* of UrDeconvolvedFile: those of `files` that came from raw sweeps */
    GPtrArray *skipped;     /* translated sentences about files that were passed over */
} UrImportPlan;

/* Appends a formatted sentence to `skipped`, or to an import's warnings or notes. */
#define ur_import_note(list, ...) g_ptr_array_add(list, g_strdup_printf(__VA_ARGS__))

UrImportPlan *ur_import_plan_new(void);
UrImportPlan *ur_import_plan_copy(const UrImportPlan *plan);
void ur_import_plan_free(UrImportPlan *plan);

static inline UrImportFile *ur_import_file(const UrImportPlan *plan, size_t index)
{
    return &g_array_index(plan->files, UrImportFile, index);
}

static inline UrImportPoint *ur_import_point(const UrImportPlan *plan, UrPointKind kind,
                                             size_t index)
{
    return &g_array_index(plan->points[kind], UrImportPoint, index);
}

static inline UrImportEntry *ur_import_entry(const UrImportPlan *plan, size_t index)
{
    return &g_array_index(plan->entries, UrImportEntry, index);
}

/* The table's rows of a kind; the base's if it has none. */
static inline const GArray *ur_import_rows(const UrImportPlan *plan, UrPointKind kind)
{
    return (plan->base && plan->table->points[kind]->len == 0 ? plan->base_table : plan->table)
        ->points[kind];
}

bool ur_import_entry_is_used(const UrImportPlan *plan, const UrImportEntry *entry);
/* A pair's first entry, or NULL. `shots`, unless NULL, gets how many it has. */
const UrImportEntry *ur_import_find_pair(const UrImportPlan *plan, const size_t points[2],
                                         size_t *shots);

/* Loudspeakers become microphones, and the other way round. */
void ur_import_swap(UrImportPlan *plan);
/* A NULL label is the next free number. Returns the point's index. */
size_t ur_import_add_point(UrImportPlan *plan, UrPointKind kind, const char *label);
/* Adds a file to a pair's shots, or removes it. */
void ur_import_set_shot(UrImportPlan *plan, const size_t points[2], size_t file, bool belongs);
void ur_import_set_channel(UrImportPlan *plan, const size_t points[2], int channel);
/* Uses only the points in a list of labels and ranges, such as "1,3-5,left". */
bool ur_import_select(UrImportPlan *plan, UrPointKind kind, const char *list, GError **error);

/* From text such as "5 × 4 × 2.7"; blank text makes the size unknown. */
bool ur_import_set_room(UrImportPlan *plan, const char *text, GError **error);
/* Makes `scene` the base; NULL for none. The table then places only points that the base lacks. If
 * the plan is a guess, this reads some recordings to try to decide it. */
void ur_import_use_scene(UrImportPlan *plan, const UrScene *scene, const char *name);

/* Each point's own place, or else its row in the table or the base's, or NULL. Free the array; the
 * rows last until the plan changes. */
const UrTablePoint **ur_import_positions(const UrImportPlan *plan, UrPointKind kind);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(UrImportPlan, ur_import_plan_free)
