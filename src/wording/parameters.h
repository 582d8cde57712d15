/* The names of the room parameters and their flags, for JSON, the terminal and the window. */
#pragma once

#include "acoustics/parameters.h"

typedef struct {
    const char *name;  /* in JSON, where values are in s, dB or a fraction */
    const char *label; /* untranslated, with the unit shown to people */
    const char *help;  /* untranslated, one sentence */
    double scale;      /* from the value to that unit */
    int decimals;
} UrQuantityWords;

typedef struct {
    const char *name; /* in JSON */
    const char *mark; /* after a value in a table */
    const char *help; /* untranslated, one sentence */
} UrDoubtWords;

extern const UrQuantityWords ur_quantity_words[UR_QUANTITY_COUNT];
extern const UrDoubtWords ur_doubt_words[UR_DOUBT_COUNT];

#define UR_UNAVAILABLE_MARK "–"
/* Translated: what that mark means. */
const char *ur_unavailable_help(void);

/* Translated: "Broadband", "125 Hz", "2 kHz". */
char *ur_band_label(const UrBandParameters *band);
char *ur_doubt_marks(unsigned doubts);
/* Both use the locale's decimal mark, and give the mark for no value if there is none. The first
 * adds the unit and the marks. */
char *ur_t60_text(double seconds, unsigned doubts);
char *ur_quantity_text(const UrBandParameters *band, UrQuantity quantity);
/* A translated sentence; NULL for a usable response. */
const char *ur_response_state_help(UrResponseState state);
