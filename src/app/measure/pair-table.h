/* Every measured pair with what was found in it. The selected row is the session's pair. */
#pragma once

#include <adwaita.h>

#include "app/session.h"

#define UR_TYPE_PAIR_TABLE (ur_pair_table_get_type())
G_DECLARE_FINAL_TYPE(UrPairTable, ur_pair_table, UR, PAIR_TABLE, AdwBin)

void ur_pair_table_set_session(UrPairTable *self, UrSession *session);

/* `recordings` are those of `scene`, or NULL if none can be used. */
void ur_pair_table_show(UrPairTable *self, const UrScene *scene, const UrRecordings *recordings);
