#include "io/scene-document.h"

#include <glib/gi18n.h>
#include <string.h>

#define BLANKS " \t"

static void free_line(void *data)
{
    UrSceneLine *line = data;
    g_free(line->head);
    g_free(line->value);
    g_free(line->tail);
    g_free(line);
}

static void free_block(void *data)
{
    UrSceneBlock *block = data;
    ur_section_name_clear(&block->name);
    g_ptr_array_unref(block->lines);
    g_free(block);
}

void ur_scene_document_free(UrSceneDocument *document)
{
    if (!document)
        return;
    g_ptr_array_unref(document->blocks);
    g_hash_table_unref(document->keys);
    g_free(document);
}

static UrSceneLine *insert_line(UrSceneBlock *block, int index, const char *text)
{
    UrSceneLine *line = g_new(UrSceneLine, 1);
    *line = (UrSceneLine){0, NULL, g_strdup(text), g_strdup(""), g_strdup("")};
    g_ptr_array_insert(block->lines, index, line);
    return line;
}

static UrSceneBlock *insert_block(UrSceneDocument *document, int index, const UrSectionName *name)
{
    UrSceneBlock *block = g_new(UrSceneBlock, 1);
    *block = (UrSceneBlock){{name->group, g_strdup(name->name), name->index},
                            g_ptr_array_new_with_free_func(free_line)};
    g_ptr_array_insert(document->blocks, index, block);
    return block;
}

static char *full_key(const char *section, const char *key)
{
    return g_strconcat(section, ".", key, NULL);
}

UrSceneLine *ur_scene_document_find(const UrSceneDocument *document, const char *section,
                                    const char *key)
{
    g_autofree char *name = full_key(section, key);
    return g_hash_table_lookup(document->keys, name);
}

bool ur_scene_line_blame(const UrSceneLine *line, const char *section, const char *key,
                         GError **error)
{
    if (section)
        g_prefix_error(error, "[%s]%s%s: ", section, key ? " " : "", key ? key : "");
    if (line && line->number > 0)
        g_prefix_error(error, _("line %zu: "), line->number);
    return false;
}

static bool is_comment(const char *text)
{
    return *text == '#' || *text == ';' || g_str_has_prefix(text, "//");
}

/* "take #2.wav" and "Studio #2" are names, so in text a comment needs a space after its "#",
 * unless a file's extension has just ended. */
static bool comment_starts_in_text(const char *value, const char *at)
{
    if (*at != '#' || (at > value && !strchr(BLANKS, at[-1])))
        return false;
    const char *word = at;
    while (word > value && strchr(BLANKS "\"'", word[-1]))
        word--;
    const bool after_extension = word - value > 4 && (word[-4] == '.' || word[-5] == '.');
    return strchr(BLANKS, at[1]) || (after_extension && !strchr(at, '.'));
}

/* ";" separates numbers; ahead of anything else it starts a comment. */
static bool comment_starts_in_numbers(const char *at)
{
    if (*at != ';')
        return is_comment(at);
    const char *next = at + 1 + strspn(at + 1, BLANKS);
    return *next == '\0' || !(strchr("0123456789+-.", *next) || g_str_has_prefix(next, "−"));
}

static size_t value_length(const UrParameter *parameter, const char *value)
{
    const bool is_text = parameter->kind == UR_VALUE_TEXT || parameter->kind == UR_VALUE_PATHS;
    const bool is_words = parameter->kind == UR_VALUE_FLAGS;
    const char *at = value;
    while (*at && !(is_text    ? comment_starts_in_text(value, at)
                    : is_words ? *at == '#'
                               : comment_starts_in_numbers(at)))
        at++;
    while (at > value && strchr(BLANKS, at[-1]))
        at--;
    return (size_t)(at - value);
}

static bool parse_heading(UrSceneDocument *document, const char *text, size_t number,
                          GError **error)
{
    const UrSceneLine place = {number};
    const char *open = strchr(text, '['), *close = strchr(text, ']');
    const char *rest = close ? close + 1 + strspn(close + 1, BLANKS) : NULL;
    if (!rest || (*rest && !is_comment(rest))) {
        g_set_error_literal(error, UR_ERROR, UR_ERROR_INVALID,
                            _("a section's heading stands alone in brackets, like [room]"));
        return ur_scene_line_blame(&place, NULL, NULL, error);
    }
    g_autofree char *typed = g_strndup(open + 1, (size_t)(close - open - 1));
    g_auto(UrSectionName) name = {0};
    if (!ur_section_name_parse(typed, &name, error))
        return ur_scene_line_blame(&place, typed, NULL, error);
    insert_line(insert_block(document, -1, &name), -1, text)->number = number;
    return true;
}

/* Splits a line, so far stored whole in `head`, into key, value and trailing comment. */
static bool parse_key(UrSceneDocument *document, const UrSceneBlock *block, UrSceneLine *line,
                      const char *key, GError **error)
{
    char *equals = strchr(line->head, '=');
    if (!equals)
        return ur_fail(error, UR_ERROR_INVALID,
                       _("a line is “key = value”, a [section], or a comment after “#”"));
    if (!block->name.name)
        return ur_fail(error, UR_ERROR_INVALID,
                       _("a key must stand below a section's heading, such as [room]"));
    line->parameter = ur_section_find_key(&block->name, key, error);
    if (!line->parameter)
        return false;
    const UrSceneLine *twin =
        ur_scene_document_find(document, block->name.name, line->parameter->key);
    if (twin)
        return ur_fail(error, UR_ERROR_INVALID, _("line %zu sets this key too; keep one of them"),
                       twin->number);
    g_hash_table_insert(document->keys, full_key(block->name.name, line->parameter->key), line);

    char *value = equals + 1 + strspn(equals + 1, BLANKS);
    const size_t length = value_length(line->parameter, value);
    g_free(line->value);
    g_free(line->tail);
    line->value = g_strndup(value, length);
    line->tail = g_strdup(value + length);
    *value = '\0';
    return true;
}

/* A later format may have keys that we lack, so its number is the error to report. */
static bool check_format(const UrSceneLine *line, GError **error)
{
    double format = 0;
    if (line->parameter != ur_parameter_find("unroom", "format") ||
        !ur_number_parse(line->value, &format) || format <= UR_SCENE_FORMAT)
        return true;
    return ur_fail(error, UR_ERROR_INVALID,
                   _("this scene has format %s, and this Unroom reads format %d; use a newer "
                     "Unroom"),
                   line->value, UR_SCENE_FORMAT);
}

static bool parse_line(UrSceneDocument *document, const char *text, size_t number, GError **error)
{
    const char *start = text + strspn(text, BLANKS);
    if (*start == '[')
        return parse_heading(document, text, number, error);
    UrSceneBlock *block = document->blocks->pdata[document->blocks->len - 1];
    UrSceneLine *line = insert_line(block, -1, text);
    line->number = number;
    if (*start == '\0' || is_comment(start))
        return true;
    g_autofree char *key = g_strchomp(g_strndup(start, strcspn(start, "=")));
    if (parse_key(document, block, line, key, error) && check_format(line, error))
        return true;
    return ur_scene_line_blame(line, block->name.name, strchr(text, '=') ? key : NULL, error);
}

UrSceneDocument *ur_scene_document_parse(const char *text, GError **error)
{
    g_autoptr(UrSceneDocument) document = g_new(UrSceneDocument, 1);
    document->blocks = g_ptr_array_new_with_free_func(free_block);
    document->keys = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    insert_block(document, -1, &(UrSectionName){0});
    for (size_t number = 1; *text; number++) {
        const size_t length = strcspn(text, "\n");
        g_autofree char *line = g_strndup(text, length);
        if (!parse_line(document, line, number, error))
            return NULL;
        text += length + (text[length] == '\n');
    }
    return g_steal_pointer(&document);
}

char *ur_scene_document_text(const UrSceneDocument *document)
{
    GString *text = g_string_new(NULL);
    for (size_t b = 0; b < document->blocks->len; b++) {
        const UrSceneBlock *block = document->blocks->pdata[b];
        for (size_t l = 0; l < block->lines->len; l++) {
            const UrSceneLine *line = block->lines->pdata[l];
            const bool opens_new_block = l == 0 && b > 0 && line->number == 0;
            if (opens_new_block && text->len > 0 && !g_str_has_suffix(text->str, "\n\n"))
                g_string_append_c(text, '\n');
            g_string_append_printf(text, "%s%s%s\n", line->head, line->value, line->tail);
        }
    }
    return g_string_free(text, FALSE);
}

static size_t table_rank(const char *group)
{
    size_t rank = 0;
    while (!g_str_equal(ur_parameter_at(rank)->section, group))
        rank++;
    return rank;
}

static size_t end_of_keys(const UrSceneBlock *block)
{
    size_t end = block->lines->len;
    while (end > 1 && !((UrSceneLine *)block->lines->pdata[end - 1])->parameter)
        end--;
    return end;
}

/* Where the lines that lead into the next section begin: at the first blank after the keys. */
static size_t end_of_own_lines(const UrSceneBlock *block)
{
    for (size_t l = end_of_keys(block); l < block->lines->len; l++) {
        const char *text = ((UrSceneLine *)block->lines->pdata[l])->head;
        if (text[strspn(text, BLANKS)] == '\0')
            return l;
    }
    return end_of_keys(block);
}

static UrSceneBlock *ensure_block(UrSceneDocument *document, const UrSectionName *section)
{
    for (size_t b = document->blocks->len - 1; b > 0; b--) {
        UrSceneBlock *block = document->blocks->pdata[b];
        if (g_str_equal(block->name.name, section->name))
            return block;
    }
    size_t before = document->blocks->len - 1;
    while (before > 0 && table_rank(((UrSceneBlock *)document->blocks->pdata[before])->name.group) >
                             table_rank(section->group))
        before--;
    UrSceneBlock *previous = document->blocks->pdata[before];
    UrSceneBlock *block = insert_block(document, (int)before + 1, section);
    g_autofree char *heading = g_strdup_printf("[%s]", section->name);
    insert_line(block, -1, heading);
    if (before + 2 == document->blocks->len)
        return block;
    for (const size_t end = end_of_own_lines(previous); before > 0 && previous->lines->len > end;)
        g_ptr_array_add(block->lines, g_ptr_array_steal_index(previous->lines, end));
    if (block->lines->len == 1)
        insert_line(block, -1, "");
    return block;
}

void ur_scene_document_set(UrSceneDocument *document, const UrSectionName *section,
                           const UrParameter *parameter, const char *value)
{
    UrSceneLine *line = ur_scene_document_find(document, section->name, parameter->key);
    if (!line) {
        UrSceneBlock *block = ensure_block(document, section);
        g_autofree char *head = g_strconcat(parameter->key, " = ", NULL);
        line = insert_line(block, (int)end_of_keys(block), head);
        line->parameter = parameter;
        g_hash_table_insert(document->keys, full_key(section->name, parameter->key), line);
    }
    g_free(line->value);
    line->value = g_strdup(value);

    /* The new value may not allow the old comment marker; " # " is safe after any value. */
    const char *comment = line->tail + strspn(line->tail, BLANKS);
    if (*comment && (comment == line->tail || !g_str_has_prefix(comment, "# "))) {
        char *tail = g_strconcat(" # ", comment + strspn(comment, "#;/" BLANKS), NULL);
        g_free(line->tail);
        line->tail = tail;
    }
}

static void make_comment(UrSceneDocument *document, const char *section, UrSceneLine *line)
{
    g_autofree char *name = full_key(section, line->parameter->key);
    g_hash_table_remove(document->keys, name);
    line->parameter = NULL;
    g_autofree char *head = line->head;
    line->head = g_strconcat("# ", head, NULL);
}

void ur_scene_document_disable(UrSceneDocument *document, const char *section, const char *key)
{
    UrSceneLine *line = ur_scene_document_find(document, section, key);
    if (line)
        make_comment(document, section, line);
}

void ur_scene_document_remove(UrSceneDocument *document, size_t block)
{
    const UrSceneBlock *removed = document->blocks->pdata[block];
    UrSceneBlock *previous = document->blocks->pdata[block - 1];
    for (size_t l = 0; l < removed->lines->len; l++) {
        UrSceneLine *line = removed->lines->pdata[l];
        const char *comment = line->parameter ? line->tail
                              : l == 0        ? strchr(line->head, ']') + 1
                                              : line->head;
        comment += strspn(comment, BLANKS);
        if (*comment)
            insert_line(previous, -1, comment);
        if (line->parameter)
            make_comment(document, removed->name.name, line);
    }
    g_ptr_array_remove_index(document->blocks, block);
}
