/** Internal. The figures of a run in; a JSON record or a web page out. */
@NullMarked
package org.starmesh.internal.report;

import org.jspecify.annotations.NullMarked;
