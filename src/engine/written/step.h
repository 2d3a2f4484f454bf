/* One run of a written method. */
#pragma once

#include "engine/written/lines.h"

/* Takes a reference to `lines`. The rest are the functions of IpsaMethodMemory and IpsaMethod. */
IpsaMethodWork *ipsa_written_work_new(IpsaLines *source, IpsaProblem *problem, IpsaOracle *oracle,
                                      GCancellable *cancellable);
void ipsa_written_work_free(IpsaMethodWork *work);
gboolean ipsa_written_step(IpsaStep *step);
const char *ipsa_written_explain(IpsaMethodWork *work);
size_t ipsa_written_variable_count(const IpsaMethodWork *work);
IpsaVariable ipsa_written_variable(const IpsaMethodWork *work, size_t index);
guint64 ipsa_written_calls(const IpsaMethodWork *work, size_t index);
void ipsa_written_save(const IpsaMethodWork *work, GByteArray *saved);
const guint8 *ipsa_written_restore(IpsaMethodWork *work, const guint8 *saved);
