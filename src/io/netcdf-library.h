/* netCDF's functions, loaded on first use. Files pass through memory, since netCDF takes some names
 * for addresses on the network. */
#pragma once

#include <netcdf.h>
#include <netcdf_mem.h>

#include "core/error.h"

/* clang-format off */
#define UR_NETCDF_FUNCTIONS(X)                                                                     \
    X(open_mem) X(create_mem) X(close) X(close_memio) X(strerror) X(inq_varid) X(inq_varndims)     \
    X(inq_vardimid) X(inq_dim) X(inq_att) X(get_att_text) X(get_att_string) X(free_string)         \
    X(get_var_double) X(def_dim) X(def_var) X(put_att_text) X(put_var_double)
/* clang-format on */

#define UR_NETCDF_MEMBER(name) __typeof__(nc_##name) *(name);
typedef struct {
    UR_NETCDF_FUNCTIONS(UR_NETCDF_MEMBER)
} UrNetcdf;

/* The caller holds ur_library_lock for as long as it uses them. */
const UrNetcdf *ur_netcdf(GError **error);
