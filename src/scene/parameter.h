/* The table of a scene's keys. The file reader and writer, --set, validation, copying and the
 * window's controls all work from it, so a new key needs one row and one struct member. */
#pragma once

#include "core/number.h"
#include "inverse/inverse.h"
#include "scene/scene.h"

typedef enum {
    UR_VALUE_REAL,    /* `count` doubles (one if that is 0); NaN when `none` is chosen */
    UR_VALUE_WALLS,   /* six doubles, written as one when they are equal */
    UR_VALUE_BANDS,   /* UR_BAND_COUNT doubles, or a material's name; NaN for `none` */
    UR_VALUE_NUMBERS, /* UrNumbers */
    UR_VALUE_INTEGER, /* int; 0 when `none` is chosen */
    UR_VALUE_BOOLEAN, /* bool */
    UR_VALUE_CHOICE,  /* an enum: the index in `choices` */
    UR_VALUE_FLAGS,   /* unsigned: bit n for `choices[n]`; 0 is written "none" */
    UR_VALUE_TEXT,    /* char *, NULL when empty */
    /* char **, absolute, NULL when empty; or one of `choices`, the first as NULL; or up to `count`
     * numbers as one text */
    UR_VALUE_PATHS,
} UrValueKind;

typedef struct {
    const char *word;         /* as in files */
    const char *label;        /* untranslated */
    const UrInverse *inverse; /* of a method */
} UrChoice;

typedef struct {
    /* The `owner` of a row is the UrScene or, in a repeated section, one struct of its array. */
    const char *section, *key;
    UrValueKind kind;
    size_t offset;                 /* in the owner */
    unsigned feeds;                /* UrStage: those that read it */
    const char *fallback;          /* the default, as text; NULL if the key is required */
    const char *label;             /* untranslated */
    const char *help;              /* untranslated, one sentence */
    const char *unit;              /* or NULL */
    double min, max;               /* what is valid */
    double slider_min, slider_max; /* what is useful; both 0 if a slider does not suit */
    bool logarithmic;
    size_t count;
    const char *none;        /* the word for no value, such as "off" or "auto"; or NULL */
    const UrChoice *choices; /* ends with a NULL word */
    unsigned methods;        /* a bit for each UrMethod that reads it; 0 for all */
} UrParameter;

/* A kind of section of which a scene has several, each describing one struct of an array. */
typedef struct {
    const char *section;
    unsigned feeds;            /* UrStage: those that read how many there are */
    size_t count_at, array_at; /* offsets in the scene */
    size_t item_size;
    bool is_allocated; /* the scene holds a pointer to the array */
} UrRepeated;

/* The points come first, in the order of UrPointKind. Ends with a NULL section. */
extern const UrRepeated ur_repeated_sections[];
size_t ur_repeated_count(const UrRepeated *group, const UrScene *scene);
void *ur_repeated_owner(const UrRepeated *group, const UrScene *scene, size_t index);

/* Rows in the order in which a new file lists them. */
size_t ur_parameter_count(void);
const UrParameter *ur_parameter_at(size_t index);
/* `section` without its number or name. NULL if there is no such row. */
const UrParameter *ur_parameter_find(const char *section, const char *key);
bool ur_parameter_is_of_scene(const UrParameter *parameter);
/* The rows of one section, or with NULL of all that describe the scene itself. Ends with NULL. */
const UrParameter *const *ur_parameters_in(const char *section);

static inline void *ur_parameter_address(const UrParameter *parameter, const void *owner)
{
    return (char *)owner + parameter->offset;
}

/* The doubles of a row that has any; otherwise NULL. */
double *ur_parameter_numbers(const UrParameter *parameter, const void *owner, size_t *count);

/* Checks form and range; on failure the owner is unchanged, and the message says what would be
 * right but not where. Relative paths start from `folder`, or the current one if it is NULL. */
bool ur_parameter_parse(const UrParameter *parameter, void *owner, const char *text,
                        const char *folder, GError **error);
/* What ur_parameter_parse reads back exactly. Paths are absolute if `folder` is NULL. */
char *ur_parameter_format(const UrParameter *parameter, const void *owner, const char *folder);
bool ur_parameter_check(const UrParameter *parameter, const void *owner, GError **error);
bool ur_parameter_equal(const UrParameter *parameter, const void *a, const void *b);
/* The same for every row that ur_parameters_in gives. */
bool ur_section_equal(const char *section, const void *a, const void *b);

/* By name, as in a file: ("speaker 2", "position", "1 0 0"). Setting makes a measurement, or the
 * next point, if it is not there yet. It does not validate the scene as a whole.
 * "room" also takes "t60" and "mean-absorption", which move the walls' absorption. A position
 * or an aim is set for the point's whole set, and "channels" completes a set (scene/patterns.h). */
bool ur_scene_set(UrScene *scene, const char *section, const char *key, const char *text,
                  const char *folder, GError **error);
/* "section.key=value", as --set takes it. */
bool ur_scene_assign(UrScene *scene, const char *assignment, GError **error);
/* NULL if there is no such section or key. */
char *ur_scene_get(const UrScene *scene, const char *section, const char *key);
