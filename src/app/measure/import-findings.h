#pragma once

#include <gtk/gtk.h>

#include "import/build.h"

/* Fills the list with the warnings and then the notes that the dialog shows nowhere else. */
void ur_list_import_findings(GtkListBox *list, const UrImportPlan *plan,
                             const UrImported *imported);
