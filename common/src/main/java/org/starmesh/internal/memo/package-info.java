/** Internal. Lets a run take a cell's results from an earlier run, wherever a step is given the same input. */
@NullMarked
package org.starmesh.internal.memo;

import org.jspecify.annotations.NullMarked;
