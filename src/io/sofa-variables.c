#include "io/sofa-variables.h"

#include <glib/gi18n.h>
#include <math.h>

#include "core/limits.h"
#include "system/memory.h"

enum { LONGEST_ATTRIBUTE = 1024 };

typedef struct {
    int id, rank;
    char letters[UR_SOFA_MAX_RANK];
    size_t sizes[UR_SOFA_MAX_RANK];
} Shape;

bool ur_sofa_has(const UrSofaFile *file, const char *name)
{
    int id;
    return file->nc->inq_varid(file->id, name, &id) == NC_NOERR;
}

char *ur_sofa_attribute(const UrSofaFile *file, const char *variable, const char *name)
{
    const UrNetcdf *nc = file->nc;
    int id = NC_GLOBAL;
    nc_type type;
    size_t length;
    char text[LONGEST_ATTRIBUTE + 1] = "", *string = NULL;
    if ((variable && nc->inq_varid(file->id, variable, &id) != NC_NOERR) ||
        nc->inq_att(file->id, id, name, &type, &length) != NC_NOERR)
        return g_strdup("");
    if (type == NC_CHAR && length <= LONGEST_ATTRIBUTE)
        nc->get_att_text(file->id, id, name, text);
    if (type == NC_STRING && length == 1 &&
        nc->get_att_string(file->id, id, name, &string) == NC_NOERR) {
        g_strlcpy(text, string ? string : "", sizeof text);
        nc->free_string(1, &string);
    }
    return g_ascii_strdown(g_strstrip(text), -1);
}

static bool refuse_shape(const char *name, GError **error)
{
    return ur_fail(error, UR_ERROR_INVALID, _("its variable %s has dimensions that SOFA rules out"),
                   name);
}

static bool find_shape(const UrSofaFile *file, const char *name, Shape *shape, GError **error)
{
    const UrNetcdf *nc = file->nc;
    int dimensions[UR_SOFA_MAX_RANK];
    if (nc->inq_varid(file->id, name, &shape->id) != NC_NOERR ||
        nc->inq_varndims(file->id, shape->id, &shape->rank) != NC_NOERR ||
        shape->rank > UR_SOFA_MAX_RANK ||
        nc->inq_vardimid(file->id, shape->id, dimensions) != NC_NOERR)
        return refuse_shape(name, error);
    for (int i = 0; i < shape->rank; i++) {
        char label[NC_MAX_NAME + 1];
        if (nc->inq_dim(file->id, dimensions[i], label, &shape->sizes[i]) != NC_NOERR)
            return refuse_shape(name, error);
        shape->letters[i] = strlen(label) == 1 ? g_ascii_toupper(label[0]) : '?';
    }
    return true;
}

bool ur_sofa_measure(UrSofaFile *file, const char *name, GError **error)
{
    Shape shape;
    if (!find_shape(file, name, &shape, error))
        return false;
    size_t *sizes = file->sizes;
    sizes['M'] = sizes['R'] = sizes['E'] = sizes['I'] = 1;
    sizes['C'] = 3;
    for (int i = 0; i < shape.rank; i++) {
        if (!strchr("MREN", shape.letters[i]))
            return refuse_shape(name, error);
        sizes[(int)shape.letters[i]] = shape.sizes[i];
    }
    const double responses = (double)sizes['M'] * (double)sizes['R'] * (double)sizes['E'];
    if (responses == 0 || sizes['N'] == 0)
        return ur_fail(error, UR_ERROR_INVALID, _("it holds no responses"));
    if (responses > UR_MAX_SOFA_RESPONSES)
        return ur_fail(error, UR_ERROR_LIMIT, _("it holds more than %d responses"),
                       UR_MAX_SOFA_RESPONSES);
    return responses * (double)sizes['N'] <= UR_MAX_TOTAL_SAMPLES ||
           ur_fail(error, UR_ERROR_LIMIT, _("it holds more than %d samples"), UR_MAX_TOTAL_SAMPLES);
}

bool ur_sofa_variable_read(const UrSofaFile *file, const char *name, const char *axes,
                           UrSofaVariable *variable, GError **error)
{
    *variable = (UrSofaVariable){0};
    Shape shape;
    if (!ur_sofa_has(file, name))
        return true;
    if (!find_shape(file, name, &shape, error))
        return false;
    size_t count = 1;
    for (int i = shape.rank - 1; i >= 0; i--) {
        if (shape.sizes[i] == 1)
            continue;
        const char *axis = strchr(axes, shape.letters[i]);
        if (!axis || shape.sizes[i] != file->sizes[(int)*axis] || variable->strides[axis - axes])
            return refuse_shape(name, error);
        variable->strides[axis - axes] = count;
        count *= shape.sizes[i];
    }
    const char *coordinates = strchr(axes, 'C');
    if (coordinates && !variable->strides[coordinates - axes])
        return refuse_shape(name, error);
    /* With room for the copy that the caller makes. */
    if (!ur_memory_check(2 * count * sizeof(double), 0, error))
        return false;
    double *values = variable->values = g_new(double, count);
    if (file->nc->get_var_double(file->id, shape.id, values) != NC_NOERR)
        return ur_fail(error, UR_ERROR_INVALID, _("its variable %s is damaged"), name);
    for (size_t i = 0; i < count; i++)
        if (values[i] == NC_FILL_DOUBLE)
            values[i] = NAN;
    return true;
}
