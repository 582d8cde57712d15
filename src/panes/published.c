#include "panes/published.h"

#include <glib/gi18n.h>
#include <math.h>

#define ROW(speaker_index, microphone_index, whole, early, ...)                                    \
    {                                                                                              \
        .speaker = (speaker_index), .microphone = (microphone_index), .listener = -1,              \
        .listening.total = {NAN, NAN, NAN, NAN}, .matched_dr_db = NAN, .matched_dr_early_db = NAN, \
        .dr_db = (whole), .dr_early_db = (early), .colouration_db = NAN, .pre_echo_db = NAN,       \
        .effort_db = NAN, .separation_db = NAN, .remainder_before_s = __VA_ARGS__                  \
    }

static const char *const numerals[] = {"I", "II", "III", "IV"};

/* After the two ratios come the remainder times before the filter, then after it. */
static const UrScore unwindowed[] = {
    ROW(0, 0, -8.95, -9.03, {0.20, 0.39, 1.39}, {NAN, NAN, NAN}),
    ROW(0, 1, -10.54, -9.85, {0.18, 0.38, 1.31}, {NAN, NAN, NAN}),
    ROW(1, 0, -10.11, -10.04, {0.19, 0.39, 1.35}, {NAN, NAN, NAN}),
    ROW(1, 1, -8.88, -8.60, {0.18, 0.36, 1.23}, {NAN, NAN, NAN}),
};

static const UrScore scalar[] = {
    ROW(0, 0, 10.98, 11.45, {0.20, 0.39, 1.39}, {0.02, 0.20, 1.21}),
    ROW(0, 1, 10.56, 10.84, {0.18, 0.38, 1.31}, {0.02, 0.18, 1.12}),
    ROW(1, 0, 8.11, 8.30, {0.19, 0.39, 1.35}, {0.04, 0.24, 1.19}),
    ROW(1, 1, 10.56, 10.84, {0.18, 0.36, 1.23}, {0.02, 0.19, 1.26}),
};

static const UrScore two_by_two[] = {
    ROW(-1, 0, 8.64, 8.83, {0.19, 0.39, 1.37}, {0.02, 0.26, 1.26}),
    ROW(-1, 1, 12.04, 12.19, {0.16, 0.36, 1.22}, {0.02, 0.20, 1.27}),
};

static const UrPublishedTable tables[] = {
    {N_("As published: scalar inversion, no window"), false, false, 4, numerals, unwindowed},
    {N_("As published: scalar inversion, τ = 60 ms"), false, true, 4, numerals, scalar},
    {N_("As published: matrix inversion, τ = 60 ms"), true, true, 2, NULL, two_by_two},
};

const UrPublishedTable *ur_published_tables(size_t *count)
{
    *count = G_N_ELEMENTS(tables);
    return tables;
}

const UrPublishedTable *ur_published_find(bool matrix, bool windowed)
{
    for (size_t t = 0; t < G_N_ELEMENTS(tables); t++) {
        if (tables[t].matrix == matrix && tables[t].windowed == windowed)
            return &tables[t];
    }
    return NULL;
}

const char *ur_published_credit(void)
{
    return _("Published by Lee, Goudeseune and Hasegawa-Johnson (arXiv 1106.1199), who measured a "
             "real plywood cube. Their recordings are not public, so Unroom cannot reproduce "
             "these figures.");
}
