#include <glib/gi18n.h>

#include "cli/commands.h"
#include "core/limits.h"
#include "io/audio-file.h"
#include "wording/excitation.h"

static char *rate, *level, *duration, *from, *to, *silence, *order, *repeats;

static const GOptionEntry options[] = {
    {"rate", 0, 0, G_OPTION_ARG_STRING, &rate, N_("Sample rate (48000)"), "HZ"},
    {"level", 0, 0, G_OPTION_ARG_STRING, &level,
     N_("Peak against full scale (-6 for a sweep, -12 for a sequence)"), "DB"},
    {"duration", 0, 0, G_OPTION_ARG_STRING, &duration, N_("Length of a sweep (10)"), N_("SECONDS")},
    {"from", 0, 0, G_OPTION_ARG_STRING, &from, N_("Where a sweep starts (20)"), "HZ"},
    {"to", 0, 0, G_OPTION_ARG_STRING, &to,
     N_("Where a sweep ends (22000, or half the rate if that is less)"), "HZ"},
    {"silence", 0, 0, G_OPTION_ARG_STRING, &silence,
     N_("Time after a sweep for the room to fall silent (3)"), N_("SECONDS")},
    {"order", 0, 0, G_OPTION_ARG_STRING, &order,
     N_("A sequence measures a response of 2^N - 1 samples (17)"), "N"},
    {"repeats", 0, 0, G_OPTION_ARG_STRING, &repeats, N_("Periods of a sequence (4)"), "N"},
    {0},
};

static bool read_kind(const char *word, UrExcitationKind *kind, GError **error)
{
    for (*kind = 0; *kind < UR_EXCITATION_COUNT; ++*kind) {
        if (g_ascii_strcasecmp(word, ur_excitation_words[*kind]) != 0)
            continue;
        if (*kind == UR_EXCITATION_SWEEP ? !order && !repeats
                                         : !duration && !from && !to && !silence)
            return true;
        return ur_misuse(error,
                         _("--duration, --from, --to and --silence are for a sweep; --order and "
                           "--repeats are for mls and irs."));
    }
    return ur_misuse(error, _("“%s” is not an excitation. Choose sweep, mls or irs."), word);
}

static bool read_options(UrExcitation *e, GError **error)
{
    if (!ur_cli_integer("--rate", rate, UR_MIN_RATE_HZ, UR_MAX_RATE_HZ, &e->rate, error))
        return false;
    e->high_hz = MIN(e->high_hz, e->rate / 2.0);
    return ur_cli_number("--level", level, -100, 0, &e->level_db, error) &&
           ur_cli_number("--duration", duration, 0.1, 3600, &e->duration, error) &&
           ur_cli_number("--from", from, 1, e->rate / 4.0, &e->low_hz, error) &&
           ur_cli_number("--to", to, 2, e->rate / 2.0, &e->high_hz, error) &&
           ur_cli_number("--silence", silence, 0, 3600, &e->silence, error) &&
           ur_cli_integer("--order", order, UR_MIN_SEQUENCE_ORDER, UR_MAX_SEQUENCE_ORDER, &e->order,
                          error) &&
           ur_cli_integer("--repeats", repeats, 1, 1000, &e->repeats, error);
}

static bool run(const UrInvocation *invocation, GError **error)
{
    UrExcitationKind kind;
    if (!read_kind(invocation->operands[0], &kind, error))
        return false;
    UrExcitation excitation = ur_excitation_default(kind);
    if (!read_options(&excitation, error) || !ur_excitation_check(&excitation, error))
        return false;
    g_autoptr(UrSignals) signal = ur_excitation_generate(&excitation);
    if (!ur_audio_write(invocation->output, signal, error))
        return false;
    g_autofree char *summary = ur_excitation_summary(&excitation);
    ur_cli_print("%s\n", summary);
    return true;
}

const UrCommand ur_command_excite = {
    .name = "excite",
    .usage = "sweep|mls|irs -o excitation.wav",
    .summary = N_("Write a sweep or a sequence with which to measure a room"),
    .details =
        N_("sweep is exponential, mls a maximum-length sequence, and irs an inverse-repeated "
           "one. Play the file, record it, and give both to deconvolve."),
    .takes = UR_TAKES_OUTPUT,
    .min_operands = 1,
    .max_operands = 1,
    .options = options,
    .run = run,
};
