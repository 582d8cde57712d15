#include "tables/point-words.h"

bool ur_word_kind(const char *word, UrPointKind *kind)
{
    static const char *const names[] = {
        [UR_SPEAKER] = "s src source sources sp spk spkr speaker speakers l ls lsp loudspeaker "
                       "loudspeakers p pistol pistols emitter emitters tx q quelle quellen "
                       "lautsprecher sender enceinte parleur altavoz fuente",
        [UR_MICROPHONE] =
            "m mic mics mike microphone microphones r rec rcv recv receiver receivers "
            "rx ear ears listener mik mikro mikrofon mikrofone mikrophon empfanger "
            "micro microfono recepteur receptor",
    };
    for (UrPointKind candidate = UR_SPEAKER; candidate <= UR_MICROPHONE; candidate++)
        if (ur_word_is_in(word, names[candidate])) {
            *kind = candidate;
            return true;
        }
    return false;
}

bool ur_words_kind(char *const *words, UrPointKind *kind, size_t *index)
{
    size_t longest = 0;
    for (size_t i = 0; words[i] && longest < 2; i++)
        if (strlen(words[i]) > longest && ur_word_kind(words[i], kind)) {
            longest = strlen(words[i]);
            if (index)
                *index = i;
        }
    return longest > 0;
}
