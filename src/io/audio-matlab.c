#include "io/audio-matlab.h"

#include <dlfcn.h>
#include <glib/gi18n.h>
#include <matio.h>

#include "config.h"
#include "core/limits.h"
#include "system/library.h"
#include "system/memory.h"

enum {
    HEADER_BYTES = 128,
    TAG_BYTES = 8,
    BLOCK_BYTES = 65536,
    MAX_DEPTH = 4,
    MAX_VARIABLES = 1024
};

static struct {
    __typeof__(Mat_Open) *open;
    __typeof__(Mat_Close) *close;
    __typeof__(Mat_Rewind) *rewind;
    __typeof__(Mat_VarReadNextInfo) *next_info;
    __typeof__(Mat_VarReadNext) *next;
    __typeof__(Mat_VarReadDataAll) *read_data;
    __typeof__(Mat_VarFree) *release;
    __typeof__(Mat_VarGetNumberOfFields) *field_count;
    __typeof__(Mat_VarGetStructFieldByIndex) *field;
    /* Written out, since only newer versions of matio declare the message const. */
    int (*set_log)(const char *program, void (*log)(int level, const char *message));
} matio;
static bool has_complained; /* under ur_library_lock */

static void take_complaint(int level, const char *message)
{
    has_complained |= level == MATIO_LOG_LEVEL_ERROR || level == MATIO_LOG_LEVEL_CRITICAL;
}

static bool load_matio(GError **error)
{
    if (matio.open)
        return true;
    void *library = ur_library_load(UR_MATIO_LIBRARY, error);
    if (!library)
        return false;
    matio.open = dlsym(library, "Mat_Open");
    matio.close = dlsym(library, "Mat_Close");
    matio.rewind = dlsym(library, "Mat_Rewind");
    matio.next_info = dlsym(library, "Mat_VarReadNextInfo");
    matio.next = dlsym(library, "Mat_VarReadNext");
    matio.read_data = dlsym(library, "Mat_VarReadDataAll");
    matio.release = dlsym(library, "Mat_VarFree");
    matio.field_count = dlsym(library, "Mat_VarGetNumberOfFields");
    matio.field = dlsym(library, "Mat_VarGetStructFieldByIndex");
    matio.set_log = dlsym(library, "Mat_LogInitFunc");
    matio.set_log("", take_complaint);
    return true;
}

/* Whether a zlib stream ends with the right checksum. */
static bool inflates(const char *bytes, size_t size)
{
    g_autoptr(GZlibDecompressor) zlib = g_zlib_decompressor_new(G_ZLIB_COMPRESSOR_FORMAT_ZLIB);
    g_autofree char *block = g_malloc(BLOCK_BYTES);
    GConverterResult result = G_CONVERTER_CONVERTED;
    for (gsize at = 0, taken = 0, given; result == G_CONVERTER_CONVERTED; at += taken)
        result = g_converter_convert(G_CONVERTER(zlib), bytes + at, size - at, block, BLOCK_BYTES,
                                     G_CONVERTER_INPUT_AT_END, &taken, &given, NULL);
    return result == G_CONVERTER_FINISHED;
}

/* In version 5 each variable begins with its type and size. matio makes up what is cut off or
 * cannot be inflated. */
static bool check_variables(const char *bytes, size_t size, GError **error)
{
    if (size < HEADER_BYTES || memcmp(bytes, "MATLAB 5", strlen("MATLAB 5")) != 0)
        return true;
    UrArray tag = {
        .kind = UR_ELEMENT_UNSIGNED, .width = 4, .is_big_endian = bytes[HEADER_BYTES - 1] == 'I'};
    for (size_t at = HEADER_BYTES; at + TAG_BYTES <= size;) {
        tag.bytes = bytes + at;
        const size_t length = (size_t)ur_array_element(&tag, 1);
        at += TAG_BYTES + length;
        if (at > size)
            return ur_fail(error, UR_ERROR_INVALID, _("it is truncated"));
        if (ur_array_element(&tag, 0) == MAT_T_COMPRESSED &&
            !inflates(tag.bytes + TAG_BYTES, length))
            return ur_fail(error, UR_ERROR_INVALID, _("it is damaged"));
    }
    return true;
}

static double count_elements(const matvar_t *variable)
{
    double count = 1;
    for (int axis = 0; axis < variable->rank && variable->dims; axis++)
        count *= (double)variable->dims[axis];
    return count;
}

static bool check_size(mat_t *file, GError **error)
{
    double total = 0;
    int count = 0;
    for (matvar_t *variable; count <= MAX_VARIABLES && (variable = matio.next_info(file));
         count++) {
        total += count_elements(variable);
        matio.release(variable);
    }
    matio.rewind(file);
    if (count > MAX_VARIABLES)
        return ur_fail(error, UR_ERROR_LIMIT, _("it holds more than %d arrays"), MAX_VARIABLES);
    if (total > UR_MAX_TOTAL_SAMPLES)
        return ur_fail(error, UR_ERROR_LIMIT, _("it holds more than %d samples"),
                       UR_MAX_TOTAL_SAMPLES);
    return ur_memory_check((size_t)total * sizeof(double), 0, error);
}

static bool describe(const matvar_t *variable, UrArray *array)
{
    static const struct {
        enum matio_types type;
        UrElementKind kind;
        size_t width;
    } types[] = {{MAT_T_DOUBLE, UR_ELEMENT_FLOAT, 8},    {MAT_T_SINGLE, UR_ELEMENT_FLOAT, 4},
                 {MAT_T_INT16, UR_ELEMENT_SIGNED, 2},    {MAT_T_INT32, UR_ELEMENT_SIGNED, 4},
                 {MAT_T_INT64, UR_ELEMENT_SIGNED, 8},    {MAT_T_UINT16, UR_ELEMENT_UNSIGNED, 2},
                 {MAT_T_UINT32, UR_ELEMENT_UNSIGNED, 4}, {MAT_T_UINT64, UR_ELEMENT_UNSIGNED, 8}};
    if (variable->class_type < MAT_C_DOUBLE || variable->class_type > MAT_C_UINT64 ||
        variable->isComplex || !variable->data || !variable->dims || variable->rank > UR_MAX_RANK)
        return false;
    for (size_t i = 0; i < G_N_ELEMENTS(types); i++) {
        if (types[i].type != variable->data_type ||
            count_elements(variable) * (double)types[i].width > (double)variable->nbytes)
            continue;
        *array = (UrArray){
            variable->name && g_utf8_validate(variable->name, -1, NULL) ? variable->name : NULL,
            types[i].kind,
            types[i].width,
            G_BYTE_ORDER == G_BIG_ENDIAN,
            true,
            (size_t)variable->rank,
            .bytes = variable->data};
        memcpy(array->shape, variable->dims, array->rank * sizeof *array->shape);
        return true;
    }
    return false;
}

/* The fields of a single struct count like variables. */
static void gather(matvar_t *variable, int depth, GArray *arrays)
{
    UrArray array;
    if (describe(variable, &array))
        g_array_append_val(arrays, array);
    if (variable->class_type != MAT_C_STRUCT || !variable->data || count_elements(variable) != 1 ||
        depth == MAX_DEPTH)
        return;
    for (unsigned i = 0; i < matio.field_count(variable); i++) {
        matvar_t *field = matio.field(variable, i, 0);
        if (field)
            gather(field, depth + 1, arrays);
    }
}

static bool read_variables(mat_t *file, UrDecoded *decoded, GError **error)
{
    g_autoptr(GPtrArray) variables = g_ptr_array_new_with_free_func((GDestroyNotify)matio.release);
    g_autoptr(GArray) arrays = g_array_sized_new(FALSE, FALSE, sizeof(UrArray), 1);
    has_complained = false;
    for (matvar_t *variable; variables->len < MAX_VARIABLES && (variable = matio.next(file));) {
        g_ptr_array_add(variables, variable);
        /* matio misses the class in files that h5py wrote; HDF5 converts any numbers. */
        if (variable->class_type == MAT_C_EMPTY && variable->rank >= 2 &&
            count_elements(variable) > 0) {
            variable->class_type = MAT_C_DOUBLE;
            variable->data_type = MAT_T_DOUBLE;
            const bool had_complained = has_complained;
            if (matio.read_data(file, variable) != 0)
                variable->class_type = MAT_C_EMPTY;
            has_complained = had_complained;
        }
        gather(variable, 0, arrays);
    }
    if (has_complained || variables->len == 0)
        return ur_fail(error, UR_ERROR_INVALID, _("it is damaged"));
    return ur_arrays_decode(&g_array_index(arrays, UrArray, 0), arrays->len, decoded, error);
}

bool ur_decode_matlab(const char *path, const char *bytes, size_t size, UrDecoded *decoded,
                      GError **error)
{
    if (!check_variables(bytes, size, error))
        return false;
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&ur_library_lock);
    if (!locker || !load_matio(error))
        return false;
    mat_t *file = matio.open(path, MAT_ACC_RDONLY);
    if (!file)
        return ur_fail(error, UR_ERROR_INVALID, _("it is damaged, or is not a binary MATLAB file"));
    const bool is_read = check_size(file, error) && read_variables(file, decoded, error);
    matio.close(file);
    return is_read;
}
