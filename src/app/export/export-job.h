/* One piece of work for the export dialog, with all that it needs, to be done on any thread. */
#pragma once

#include "app/export/subjects.h"

#include <gtk/gtk.h>

typedef struct IpsaExportJob IpsaExportJob;
typedef gboolean (*IpsaExportWork)(IpsaExportJob *job, GCancellable *cancellable, GError **error);

struct IpsaExportJob {
    IpsaExportWork work;
    IpsaExportKind kind;
    const IpsaExportFormat *format;
    IpsaDocument *document;
    IpsaSnapshot *snapshot;
    IpsaSweepGrid *grid;      /* or NULL */
    IpsaStudySnapshot *study; /* NULL unless the subject is the study's */
    char *path;               /* to save to */
    int width, height;        /* the room for a preview, in the screen's own pixels */

    /* What comes of it. A preview has one of the first two. */
    GdkTexture *picture;
    char *text;
    GdkContentProvider *clipping;
    size_t panels; /* of the picture */
};

/* For a job: the document that gave the results, which a faulty edit may have left behind, with the
 * [view] of the `edited` one. The solution is drawn at `n`, or with 0 at each run's end. */
IpsaDocument *ipsa_export_document(const IpsaExperiment *experiment, const IpsaDocument *edited,
                                   IpsaPlot figure, guint64 n);

gboolean ipsa_export_preview(IpsaExportJob *job, GCancellable *cancellable, GError **error);
gboolean ipsa_export_save(IpsaExportJob *job, GCancellable *cancellable, GError **error);
gboolean ipsa_export_copy(IpsaExportJob *job, GCancellable *cancellable, GError **error);

/* Does the work in the background. `done` gets a GTask with a boolean, and the job as its data. */
void ipsa_export_job_start(IpsaExportJob *job, IpsaExportWork work, GObject *source,
                           GCancellable *cancellable, GAsyncReadyCallback done);
