/* Finding a table's points by their names. */
#pragma once

#include "tables/position-table.h"

/* The point that `text` names: a label such as "left", or a file's name such as "FL_seat1.wav".
 * "L", "FL" and "front left" are one loudspeaker. NULL if no point fits, or several equally well.
 */
const UrTablePoint *ur_position_table_match(const UrPositionTable *table, UrPointKind kind,
                                            const char *text);
