#include "import/labels.h"

#include "tables/point-words.h"

UrChannelRole ur_label_channel(const char *label)
{
    g_auto(GStrv) words = ur_split_words(label);
    bool is_all;
    const UrChannelRole role = ur_words_channel(words, &is_all);
    return is_all ? role : UR_NO_CHANNEL;
}

int ur_compare_labels(const char *a, const char *b)
{
    const int order = ur_label_channel(a) - ur_label_channel(b);
    return order ? order : strverscmp(a, b);
}
