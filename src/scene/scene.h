/* A scene: everything that a result depends on. It is a value; copy it, then change the copy. */
#pragma once

#include "core/error.h"
#include "core/limits.h"
#include "inverse/robust-settings.h"
#include "inverse/solve.h"
#include "room/simulate.h"
#include "scene/fit-settings.h"
#include "scene/measurement.h"

#define UR_SCENE_FORMAT 1

typedef enum { UR_ORIGIN_CENTRE, UR_ORIGIN_CORNER } UrOrigin;
typedef enum { UR_METHOD_WINDOWED, UR_METHOD_ROBUST } UrMethod;
typedef enum { UR_SPEAKER, UR_MICROPHONE } UrPointKind;
typedef enum { UR_PUBLISHED_NONE, UR_PUBLISHED_PAPER } UrPublished;

typedef enum {
    UR_AGAINST_AUTO, /* measured if the scene has measurements, otherwise synthetic */
    UR_AGAINST_MEASURED,
    UR_AGAINST_SYNTHETIC,
    UR_AGAINST_MODEL,
} UrAgainst;

typedef struct {
    double absorption[UR_WALL_COUNT];
    /* These replace a wall's `absorption`, unless they are NaN. */
    double bands[UR_WALL_COUNT][UR_BAND_COUNT];
} UrWalls;

typedef struct {
    UrVector position;    /* in the scene's frame; see ur_scene_centred */
    char *name;           /* the user's own text, or NULL */
    UrVector placeholder; /* the position that an import made up, or NaN */
} UrPoint;

/* What an import had to make up; see scene/guesses.h. */
typedef struct {
    UrVector size;     /* or NaN */
    double absorption; /* or NaN */
    bool pairs;        /* which recording belongs to which points */
} UrGuesses;

/* The synthetic room that stands in for measurements. Errors are standard deviations. */
typedef struct {
    UrWalls walls; /* its own, so that moving the model's absorption leaves it alone */
    int seed;
    double position_error; /* m */
    double speed_error;    /* a fraction of c */
    double wall_variation; /* how far absorption changes with frequency; 0 for not at all */
    bool air_absorbs;
    double pulse_width; /* s; NaN for an ideal impulse */
    double noise_db;    /* against the largest sample; NaN for none */
} UrStandIn;

typedef struct {
    int format;
    char *title; /* the user's own text, or NULL */
    UrPublished published;

    UrVector size;
    UrOrigin origin;
    UrVector offset;
    UrWalls walls;

    UrAir air;
    double speed; /* m/s; NaN follows from `air` */
    bool air_absorbs;

    size_t speaker_count, microphone_count;
    UrPoint speakers[UR_MAX_POINTS], microphones[UR_MAX_POINTS];

    int rate, length;
    double highpass; /* Hz */

    UrMethod method;
    UrMode mode;
    double beta;
    double delay;      /* s */
    double tau;        /* s; NaN for no window */
    int filter_length; /* samples; 0 for as long as the simulation */
    UrRobustSettings robust;

    UrAgainst against;
    double tmin, early; /* s */
    double band[2];     /* Hz; NaN scores unfiltered */
    UrStandIn stand_in;

    size_t measurement_count;
    UrMeasurement *measurements;
    UrConditioning conditioning;
    UrFitSettings fit;
    UrGuesses guessed;

    char *source_text; /* what the scene was read from, for its comments; or NULL */
} UrScene;

/* Every default, in the paper's room, with no points: not yet valid. */
UrScene *ur_scene_new(void);
/* The paper's cube with its two loudspeakers and two microphones. */
UrScene *ur_scene_new_paper(void);
UrScene *ur_scene_copy(const UrScene *scene);
void ur_scene_free(UrScene *scene);
/* Compares values; comments do not count. */
bool ur_scene_equal(const UrScene *a, const UrScene *b);

/* Checks every range and every rule between values. The error names the section and key.
 * `culprit`, if not NULL, receives them as "section.key"; free it. */
bool ur_scene_validate(const UrScene *scene, char **culprit, GError **error);

/* Points count from 0 here. Removing one drops its measurements and renumbers the others. */
size_t ur_scene_point_count(const UrScene *scene, UrPointKind kind);
UrPoint *ur_scene_point(const UrScene *scene, UrPointKind kind, size_t index);
bool ur_scene_add_point(UrScene *scene, UrPointKind kind, UrVector position, GError **error);
void ur_scene_remove_point(UrScene *scene, UrPointKind kind, size_t index);

/* Appends one with every default. The pointer lasts until the next is added or removed. */
UrMeasurement *ur_scene_add_measurement(UrScene *scene, const char *name);
void ur_scene_remove_measurement(UrScene *scene, size_t index);
/* For a pair counted from 0; NULL if it has none. */
UrMeasurement *ur_scene_find_measurement(const UrScene *scene, size_t speaker, size_t microphone);

/* Fails if `output` is a file that the scene reads. */
bool ur_scene_check_output(const UrScene *scene, const char *output, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(UrScene, ur_scene_free)
