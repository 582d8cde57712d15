#pragma once

#include <adwaita.h>

/* Styles, icons, shortcuts and About. It opens no window: app/launch.h does. */
AdwApplication *ur_application_new(void);
