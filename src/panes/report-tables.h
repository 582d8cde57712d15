/* The report's tables. */
#pragma once

#include "plot/document.h"
#include "study/result.h"

/* Its values, its points and its measurements. */
void ur_report_scene(UrDocument *document, const UrScene *scene);
/* With what each score means. */
void ur_report_scores(UrDocument *document, const UrResult *result);
void ur_report_published(UrDocument *document);
