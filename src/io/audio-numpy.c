#include "io/audio-numpy.h"

#include <glib/gi18n.h>
#include <zip.h>

#include "core/limits.h"
#include "system/memory.h"

#define MAGIC "\x93NUMPY"

enum { VERSION_AT = 6, LENGTH_AT = 8, LEAST_BYTES = 12, MAX_MEMBERS = 1024 };

/* What follows a key of the header's dictionary; "" if there is no such key. */
static const char *value_of(const char *header, const char *key)
{
    const char *at = strstr(header, key);
    return at ? at + strlen(key) + strspn(at + strlen(key), "'\": ") : "";
}

/* Such as "<f4". */
static bool parse_type(const char *text, UrArray *array)
{
    const size_t length = strcspn(text, "'\"");
    if (length != 3 || !strchr("<>|=", text[0]) || !strchr("fiu", text[1]) ||
        !strchr(text[1] == 'f' ? "48" : "1248", text[2]))
        return false;
    array->is_big_endian = text[0] == '>';
    array->kind = text[1] == 'f'   ? UR_ELEMENT_FLOAT
                  : text[1] == 'i' ? UR_ELEMENT_SIGNED
                                   : UR_ELEMENT_UNSIGNED;
    array->width = (size_t)(text[2] - '0');
    return true;
}

/* Such as "(2, 48000)". Python 2 wrote an L after each number. */
static bool parse_shape(const char *text, UrArray *array)
{
    if (*text++ != '(')
        return false;
    while (g_ascii_isdigit(*text) && array->rank < UR_MAX_RANK) {
        char *end;
        array->shape[array->rank++] = g_ascii_strtoull(text, &end, 10);
        text = end + strspn(end, "L, ");
    }
    return *text == ')';
}

static bool parse_array(const char *bytes, size_t size, UrArray *array, GError **error)
{
    if (size < LEAST_BYTES || memcmp(bytes, MAGIC, strlen(MAGIC)) != 0)
        return ur_fail(error, UR_ERROR_INVALID, _("it is not a NumPy array"));
    const UrArray field = {.kind = UR_ELEMENT_UNSIGNED,
                           .width = bytes[VERSION_AT] == 1 ? 2 : 4,
                           .bytes = bytes + LENGTH_AT};
    const size_t from = LENGTH_AT + field.width, length = (size_t)ur_array_element(&field, 0);
    if (length > size - from)
        return ur_fail(error, UR_ERROR_INVALID, _("it is truncated"));
    g_autofree char *header = g_strndup(bytes + from, length);
    *array = (UrArray){.is_column_major = *value_of(header, "fortran_order") == 'T',
                       .bytes = bytes + from + length};
    if (!parse_shape(value_of(header, "shape"), array))
        return ur_fail(error, UR_ERROR_INVALID, _("it is not a NumPy array"));
    if (!parse_type(value_of(header, "descr"), array))
        return ur_fail(error, UR_ERROR_INVALID,
                       _("its elements are not float32, float64 or integers"));
    size_t needed = array->width;
    for (size_t axis = 0; axis < array->rank; axis++)
        if (!g_size_checked_mul(&needed, needed, array->shape[axis]))
            return ur_fail(error, UR_ERROR_INVALID, _("it is truncated"));
    return needed <= size - from - length || ur_fail(error, UR_ERROR_INVALID, _("it is truncated"));
}

bool ur_decode_npy(const char *bytes, size_t size, UrDecoded *decoded, GError **error)
{
    UrArray array;
    return parse_array(bytes, size, &array, error) && ur_arrays_decode(&array, 1, decoded, error);
}

/* `owned` keeps what the array points to. A member that holds no numbers is passed over. */
static bool add_member(zip_t *archive, zip_uint64_t index, GArray *arrays, GPtrArray *owned,
                       GError **error)
{
    zip_stat_t status;
    if (zip_stat_index(archive, index, 0, &status) != 0)
        return ur_fail(error, UR_ERROR_INVALID, "%s", zip_strerror(archive));
    if (!g_str_has_suffix(status.name, ".npy") || status.size == 0)
        return true;
    if (status.size > (UR_MAX_TOTAL_SAMPLES + UR_MAX_CHANNELS) * sizeof(double))
        return ur_fail(error, UR_ERROR_LIMIT, _("it holds more than %d samples"),
                       UR_MAX_TOTAL_SAMPLES);
    if (!ur_memory_check(status.size, 0, error))
        return false;
    char *bytes = g_malloc(status.size + 1);
    g_ptr_array_add(owned, bytes);
    /* Reading on past the end makes libzip compare the checksum. */
    zip_file_t *member = zip_fopen_index(archive, index, 0);
    const bool is_whole = member &&
                          zip_fread(member, bytes, status.size) == (zip_int64_t)status.size &&
                          zip_fread(member, bytes + status.size, 1) == 0;
    if (!member || zip_fclose(member) != 0 || !is_whole)
        return ur_fail(error, UR_ERROR_INVALID, _("it is damaged"));
    UrArray array;
    if (parse_array(bytes, status.size, &array, NULL)) {
        char *name = g_utf8_make_valid(status.name, (gssize)(strlen(status.name) - strlen(".npy")));
        g_ptr_array_add(owned, name);
        array.name = name;
        g_array_append_val(arrays, array);
    }
    return true;
}

bool ur_decode_npz(const char *bytes, size_t size, UrDecoded *decoded, GError **error)
{
    zip_source_t *source = zip_source_buffer_create(bytes, size, 0, NULL);
    zip_t *archive = source ? zip_open_from_source(source, ZIP_RDONLY, NULL) : NULL;
    if (!archive) {
        zip_source_free(source);
        return ur_fail(error, UR_ERROR_INVALID, _("it is truncated, or is not a NumPy archive"));
    }
    g_autoptr(GArray) arrays = g_array_sized_new(FALSE, FALSE, sizeof(UrArray), 1);
    g_autoptr(GPtrArray) owned = g_ptr_array_new_with_free_func(g_free);
    const zip_int64_t count = zip_get_num_entries(archive, 0);
    bool is_read = count <= MAX_MEMBERS ||
                   ur_fail(error, UR_ERROR_LIMIT, _("it holds more than %d arrays"), MAX_MEMBERS);
    for (zip_int64_t i = 0; i < count && is_read; i++)
        is_read = add_member(archive, (zip_uint64_t)i, arrays, owned, error);
    zip_discard(archive);
    return is_read &&
           ur_arrays_decode(&g_array_index(arrays, UrArray, 0), arrays->len, decoded, error);
}
