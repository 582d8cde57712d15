#include "support/sofa-maker.h"

#include <netcdf.h>

#include "support/support.h"

static void check(int status)
{
    g_assert_cmpstr(nc_strerror(status), ==, nc_strerror(NC_NOERR));
}

int ur_test_sofa_new(const char *name, size_t m, size_t r, size_t e, size_t n)
{
    const size_t sizes[] = {m, r, e, n, 1, 3};
    int file, dimension;
    check(nc_create(ur_test_path(name), NC_NETCDF4, &file));
    for (size_t i = 0; i < G_N_ELEMENTS(sizes); i++)
        check(nc_def_dim(file, (char[]){"MRENIC"[i], '\0'}, sizes[i], &dimension));
    ur_test_sofa_describe(file, "Conventions", "SOFA");
    ur_test_sofa_add(file, "Data.SamplingRate", "I", NULL, (double[]){8000});
    return file;
}

void ur_test_sofa_add(int file, const char *name, const char *dimensions, const char *type,
                      const double *values)
{
    int ids[8], variable, rank = 0;
    for (; dimensions[rank]; rank++)
        check(nc_inq_dimid(file, (char[]){dimensions[rank], '\0'}, &ids[rank]));
    check(nc_def_var(file, name, NC_DOUBLE, rank, ids, &variable));
    if (type)
        check(nc_put_att_text(file, variable, "Type", strlen(type), type));
    if (values)
        check(nc_put_var_double(file, variable, values));
}

void ur_test_sofa_set_rate(int file, double rate)
{
    int variable;
    check(nc_inq_varid(file, "Data.SamplingRate", &variable));
    check(nc_put_var_double(file, variable, &rate));
}

void ur_test_sofa_describe(int file, const char *attribute, const char *text)
{
    check(nc_put_att_text(file, NC_GLOBAL, attribute, strlen(text), text));
}

void ur_test_sofa_close(int file)
{
    check(nc_close(file));
}
