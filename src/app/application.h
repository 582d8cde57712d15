#pragma once

#include <adwaita.h>

AdwApplication *ur_application_new(void);
