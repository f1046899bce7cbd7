/** Internal. Finds the input files on Hadoop's file systems, and gives their bytes to the readers. */
@NullMarked
package org.starmesh.internal.input.hadoop;

import org.jspecify.annotations.NullMarked;
