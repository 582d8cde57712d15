#include "io/netcdf-library.h"

#include <dlfcn.h>

#include "config.h"
#include "system/library.h"

const UrNetcdf *ur_netcdf(GError **error)
{
    static UrNetcdf functions;
    static int (*set_reporter)(int64_t stack, void *reporter, void *data);
    if (!functions.close) {
        void *library = ur_library_load(UR_NETCDF_LIBRARY, error);
        if (!library)
            return NULL;
#define LOAD(name) functions.name = dlsym(library, "nc_" #name);
        UR_NETCDF_FUNCTIONS(LOAD)
        set_reporter = dlsym(library, "H5Eset_auto2");
    }
    /* HDF5 prints its errors. netCDF stops that only for the first thread that calls it. */
    if (set_reporter)
        set_reporter(0, NULL, NULL);
    return &functions;
}
