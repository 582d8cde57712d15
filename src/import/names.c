#include "import/names.h"

#include "import/labels.h"
#include "tables/point-words.h"

#define SHOT_WORDS "shot take rep repeat repetition run trial try schuss az azi azimuth angle"
#define DEGREE_WORDS "deg degree degrees grad"
#define PLACE_WORDS "front rear back side surround top height"
#define SIDE_WORDS "l r left right links rechts"

enum { NONE = -1, MAX_FIELDS = 64, MAX_SUFFIX = 5 };

/* The word at `index`; or a channel's whole name, such as "rear left", up to whose last word the
 * index then moves. */
static char *join_channel(char **words, size_t *index)
{
    size_t last = *index;
    while (words[last + 1] && ur_word_is_in(words[last], PLACE_WORDS))
        last++;
    if (ur_label_channel(words[last]) == UR_NO_CHANNEL)
        last = *index;
    GString *field = g_string_new(words[*index]);
    while (*index < last)
        g_string_append_printf(field, " %s", words[++*index]);
    return g_string_free(field, FALSE);
}

/* A name's words and numbers, without its suffix and any shot counter or angle. */
static char **fields_of(const char *name)
{
    g_autoptr(GString) stem = g_string_new(name);
    const char *dot = strrchr(name, '.');
    if (dot && strlen(dot) <= MAX_SUFFIX && g_ascii_isalpha(dot[1]))
        g_string_truncate(stem, dot - name);
    /* A file manager's copy, "name (2)", is another shot. */
    const char *bracket = strrchr(stem->str, '(');
    if (bracket && g_str_equal(bracket + 1 + strspn(bracket + 1, "0123456789"), ")"))
        g_string_truncate(stem, bracket - stem->str);
    g_string_replace(stem, "°", "deg ", 0);

    g_auto(GStrv) words = ur_split_words(stem->str);
    g_autoptr(GStrvBuilder) fields = g_strv_builder_new();
    for (size_t i = 0, kept = 0; words[i] && kept < MAX_FIELDS; i++) {
        const char *next = words[i + 1] ? words[i + 1] : "";
        const int number = ur_word_number(words[i]);
        if ((number >= 0 && ur_word_is_in(next, DEGREE_WORDS)) ||
            (ur_word_is_in(words[i], SHOT_WORDS) && ur_word_number(next) >= 0)) {
            i++;
            continue;
        }
        g_autofree char *field =
            number >= 0 ? g_strdup_printf("%d", number) : join_channel(words, &i);
        g_strv_builder_add(fields, field);
        kept++;
    }
    return g_strv_builder_end(fields);
}

/* The field that follows a word for `kind` with a number, or NONE. The longest word counts. */
static int labelled_field(char *const *fields, UrPointKind kind)
{
    int found = NONE;
    size_t longest = 0;
    for (int i = 0; fields[i] && fields[i + 1]; i++) {
        UrPointKind named;
        if (ur_word_kind(fields[i], &named) && named == kind && strlen(fields[i]) > longest &&
            ur_word_number(fields[i + 1]) >= 0) {
            longest = strlen(fields[i]);
            found = i + 1;
        }
    }
    return found;
}

static bool varies(char *const *labels, size_t count)
{
    const char *first = NULL;
    for (size_t i = 0; i < count; i++) {
        if (first && labels[i] && !g_str_equal(first, labels[i]))
            return true;
        first = first ? first : labels[i];
    }
    return false;
}

/* Matches names such as "src1_mic2", if at least half of the names have that form. */
static bool match_labelled(UrNaming *naming, char **const *fields)
{
    size_t matches = 0;
    for (size_t i = 0; i < naming->count; i++)
        matches += labelled_field(fields[i], UR_SPEAKER) != NONE &&
                   labelled_field(fields[i], UR_MICROPHONE) != NONE;
    if (2 * matches < naming->count)
        return false;

    for (size_t i = 0; i < naming->count; i++) {
        const int speaker = labelled_field(fields[i], UR_SPEAKER);
        const int microphone = labelled_field(fields[i], UR_MICROPHONE);
        if (speaker != NONE && microphone != NONE) {
            naming->labels[UR_SPEAKER][i] = g_strdup(fields[i][speaker]);
            naming->labels[UR_MICROPHONE][i] = g_strdup(fields[i][microphone]);
        }
    }
    /* One "microphone" with several channels is an array. */
    naming->splits_channels &= !varies(naming->labels[UR_MICROPHONE], naming->count);
    return true;
}

static char *shape_of(char *const *fields)
{
    GString *shape = g_string_new(NULL);
    for (; *fields; fields++)
        g_string_append_c(shape, ur_word_number(*fields) >= 0 ? '0' : 'a');
    return g_string_free(shape, FALSE);
}

/* Marks and counts the family: the files with the commonest sequence of words and numbers. */
static size_t find_family(char **const *fields, size_t count, bool *is_member)
{
    g_autoptr(GPtrArray) shapes = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GHashTable) tallies = g_hash_table_new(g_str_hash, g_str_equal);
    const char *commonest = NULL;
    size_t most = 0;
    for (size_t i = 0; i < count; i++) {
        char *shape = shape_of(fields[i]);
        const size_t tally = GPOINTER_TO_SIZE(g_hash_table_lookup(tallies, shape)) + 1;
        g_ptr_array_add(shapes, shape);
        g_hash_table_insert(tallies, shape, GSIZE_TO_POINTER(tally));
        if (tally > most) {
            most = tally;
            commonest = shape;
        }
    }
    for (size_t i = 0; i < count; i++)
        is_member[i] = g_strcmp0(shapes->pdata[i], commonest) == 0;
    return most;
}

/* The values that one field takes over the family's names. */
typedef struct {
    int index;
    size_t distinct;
    int kind;        /* what the word ahead of it suggests, or NONE */
    bool is_channel; /* all are the names of channels */
    bool is_side;    /* all are left or right, which may also be ears */
    bool is_letter;  /* all are single letters */
} Column;

static int suggested_kind(const char *word)
{
    UrPointKind kind;
    if (ur_word_kind(word, &kind))
        return (int)kind;
    if (ur_word_is_in(word, "ch chan channel kanal in input"))
        return UR_MICROPHONE;
    return ur_word_is_in(word, "out output") ? UR_SPEAKER : NONE;
}

static size_t find_varying(char **const *fields, const bool *is_member, size_t count,
                           Column *columns)
{
    size_t first = 0, found = 0;
    while (!is_member[first])
        first++;
    for (int index = 0; fields[first][index]; index++) {
        g_autoptr(GHashTable) values = g_hash_table_new(g_str_hash, g_str_equal);
        Column column = {index, .kind = NONE, .is_channel = true, .is_side = true,
                         .is_letter = true};
        for (size_t i = 0; i < count; i++)
            if (is_member[i]) {
                g_hash_table_add(values, fields[i][index]);
                column.is_channel &= ur_label_channel(fields[i][index]) != UR_NO_CHANNEL;
                column.is_letter &= !fields[i][index][1];
                column.is_side &= ur_word_is_in(fields[i][index], SIDE_WORDS);
            }
        column.distinct = g_hash_table_size(values);
        if (index > 0 && !(found > 0 && columns[found - 1].index == index - 1))
            column.kind = suggested_kind(fields[first][index - 1]);
        if (column.is_side && fields[first][index + 1] &&
            ur_word_is_in(fields[first][index + 1], "ear ohr"))
            column.kind = UR_MICROPHONE;
        else if (column.kind == NONE && column.is_channel && !column.is_side)
            column.kind = UR_SPEAKER;
        if (column.distinct > 1)
            columns[found++] = column;
    }
    return found;
}

/* Assigns a field, or NONE, to each kind of point. Other fields are taken as shot counters. */
static void choose_fields(UrNaming *naming, const Column *columns, size_t count, size_t members,
                          int chosen[2])
{
    bool taken[MAX_FIELDS] = {false};
    size_t repeating = 0;
    for (size_t i = 0; i < count; i++) {
        if (columns[i].kind != NONE && chosen[columns[i].kind] == NONE) {
            chosen[columns[i].kind] = columns[i].index;
            taken[i] = true;
            naming->is_guess = false;
        }
        repeating += !taken[i] && columns[i].distinct < members;
    }
    if (chosen[UR_MICROPHONE] != NONE) {
        naming->splits_channels &= chosen[UR_SPEAKER] == NONE;
        naming->channel_kind = UR_SPEAKER;
    }

    size_t spare[MAX_FIELDS], spares = 0;
    for (size_t i = 0; i < count; i++)
        /* If other fields repeat their values, one that never does is a serial number or a time. */
        if (!taken[i] && (columns[i].distinct < members || repeating == 0))
            spare[spares++] = i;
    /* "L" and "R" are mostly loudspeakers, and so is a side that is all that tells files apart. */
    const bool sides_play = spares > 0 && columns[spare[0]].is_side &&
                            (columns[spare[0]].is_letter || spares == 1 || repeating == 0);
    if (sides_play && chosen[UR_SPEAKER] == NONE &&
        !(naming->splits_channels && naming->channel_kind == UR_SPEAKER)) {
        chosen[UR_SPEAKER] = columns[spare[0]].index;
        memmove(spare, spare + 1, --spares * sizeof *spare);
        spares = repeating == 0 ? 0 : spares;
    } else if (spares >= 2 && columns[spare[0]].is_side && !columns[spare[1]].is_side) {
        const size_t side = spare[0];
        spare[0] = spare[1];
        spare[1] = side;
    }

    bool wanted[2];
    for (UrPointKind kind = UR_SPEAKER; kind <= UR_MICROPHONE; kind++)
        wanted[kind] =
            chosen[kind] == NONE && !(naming->splits_channels && naming->channel_kind == kind);
    /* If only one field varies, it more often numbers microphones. */
    const bool is_lone = spares == 1 || (spares > 1 && repeating == 0);
    size_t next = 0;
    if (wanted[UR_SPEAKER] && !(wanted[UR_MICROPHONE] && is_lone) && next < spares)
        chosen[UR_SPEAKER] = columns[spare[next++]].index;
    if (wanted[UR_MICROPHONE] && next < spares)
        chosen[UR_MICROPHONE] = columns[spare[next]].index;
}

/* For mono files, a field that numbers seats decides which field is the microphone's. */
static void prefer_seats(UrNaming *naming, char *const *fields, int chosen[2])
{
    for (UrPointKind kind = UR_SPEAKER; kind <= UR_MICROPHONE; kind++) {
        const int field = chosen[kind];
        if (!naming->is_guess || naming->splits_channels || field < 1 ||
            !ur_word_is_in(fields[field - 1], "seat sitz mp"))
            continue;
        chosen[UR_SPEAKER] = chosen[!kind];
        chosen[UR_MICROPHONE] = field;
        naming->is_guess = false;
    }
}

/* In a subset such as "rir_3_1" to "rir_3_6", the constant number also names a point. */
static int neighbouring_number(char *const *fields, int varying)
{
    if (varying == NONE || ur_word_number(fields[varying]) < 0)
        return NONE;
    int found = NONE, count = 0;
    for (int i = 0; fields[i]; i++)
        if (i != varying && ur_word_number(fields[i]) >= 0) {
            found = i;
            count++;
        }
    return count == 1 && abs(found - varying) == 1 && !fields[MAX(found, varying) + 1] &&
                   ur_word_number(fields[found]) <= UR_MAX_POINTS
               ? found
               : NONE;
}

/* The field that names one loudspeaker throughout, as in "FL-left" and "FL-right"; or NONE. */
static int constant_channel(char *const *fields, const Column *columns, size_t count)
{
    for (int index = 0, column = 0; fields[index]; index++)
        if ((size_t)column < count && columns[column].index == index)
            column++;
        else if (ur_label_channel(fields[index]) > UR_FRONT_RIGHT
                     ? strlen(fields[index]) > 1
                     : ur_word_is_in(fields[index], "fl fr"))
            return index;
    return NONE;
}

/* For names such as "rir_3_2", which differ in a field or two. */
static bool match_family(UrNaming *naming, char **const *fields)
{
    g_autofree bool *is_member = g_new0(bool, naming->count);
    const size_t members = find_family(fields, naming->count, is_member);
    if (2 * members <= naming->count)
        return false;

    Column columns[MAX_FIELDS];
    int chosen[2] = {NONE, NONE};
    const size_t varying = find_varying(fields, is_member, naming->count, columns);
    for (size_t i = 0;
         i < naming->count && varying == 1 && columns[0].is_side && columns[0].kind != UR_SPEAKER;
         i++)
        if (is_member[i])
            chosen[UR_SPEAKER] = constant_channel(fields[i], columns, varying);
    naming->is_guess = chosen[UR_SPEAKER] == NONE;
    choose_fields(naming, columns, varying, members, chosen);
    for (size_t i = 0; i < naming->count; i++)
        if (is_member[i])
            prefer_seats(naming, fields[i], chosen);
    for (UrPointKind kind = UR_SPEAKER; kind <= UR_MICROPHONE; kind++)
        for (size_t i = 0; i < naming->count; i++) {
            if (!is_member[i])
                continue;
            int field = chosen[kind] != NONE ? chosen[kind] : labelled_field(fields[i], kind);
            if (field == NONE && varying == 1 && naming->is_guess)
                field = neighbouring_number(fields[i], chosen[!kind]);
            naming->labels[kind][i] = g_strdup(field != NONE ? fields[i][field] : "1");
        }
    return true;
}

/* With no pattern to go by, each file is a point. */
static void match_in_order(UrNaming *naming)
{
    const UrPointKind kind = naming->splits_channels ? UR_SPEAKER : UR_MICROPHONE;
    naming->is_guess = true;
    for (size_t i = 0; i < naming->count; i++) {
        naming->labels[kind][i] = g_strdup_printf("%zu", i + 1);
        naming->labels[!kind][i] = g_strdup("1");
    }
}

/* Four files called LL, LR, RL and RR name the loudspeaker's side and then the microphone's.
 * Without the first two, RL and RR are the rear loudspeakers. */
static void split_true_stereo(GPtrArray *all)
{
    bool is_true_stereo = false;
    for (guint i = 0; i < all->len; i++)
        is_true_stereo |= ur_words_have(all->pdata[i], "ll lr");
    for (guint i = 0; i < all->len && is_true_stereo; i++) {
        g_auto(GStrv) fields = all->pdata[i];
        g_autoptr(GStrvBuilder) split = g_strv_builder_new();
        for (size_t f = 0; fields[f]; f++)
            if (ur_word_is_in(fields[f], "ll lr rl rr") && g_strv_length(fields) < MAX_FIELDS / 3)
                g_strv_builder_add_many(split, fields[f][0] == 'l' ? "l" : "r",
                                        fields[f][1] == 'l' ? "left" : "right", "ear", NULL);
            else
                g_strv_builder_add(split, fields[f]);
        all->pdata[i] = g_strv_builder_end(split);
    }
}

UrNaming *ur_match_names(const char *const *names, const size_t *channels, size_t count)
{
    UrNaming *naming = g_new0(UrNaming, 1);
    naming->count = count;
    naming->labels[UR_SPEAKER] = g_new0(char *, count);
    naming->labels[UR_MICROPHONE] = g_new0(char *, count);
    naming->channel_kind = UR_MICROPHONE;

    g_autoptr(GPtrArray) all = g_ptr_array_new_with_free_func((GDestroyNotify)g_strfreev);
    size_t multichannel = 0;
    for (size_t i = 0; i < count; i++) {
        g_ptr_array_add(all, fields_of(names[i]));
        multichannel += channels[i] > 1;
    }
    naming->splits_channels = 2 * multichannel > count;
    split_true_stereo(all);
    char **const *fields = (char **const *)all->pdata;
    if (!match_labelled(naming, fields) && !match_family(naming, fields))
        match_in_order(naming);
    return naming;
}

void ur_naming_free(UrNaming *naming)
{
    for (UrPointKind kind = UR_SPEAKER; kind <= UR_MICROPHONE; kind++) {
        for (size_t i = 0; i < naming->count; i++)
            g_free(naming->labels[kind][i]);
        g_free(naming->labels[kind]);
    }
    g_free(naming);
}

bool ur_is_pulse_name(const char *name)
{
    g_auto(GStrv) words = ur_split_words(name);
    for (char **word = words; *word; word++)
        if (ur_word_is_in(*word, "anechoic pulse pulses grtf"))
            return true;
    return false;
}
