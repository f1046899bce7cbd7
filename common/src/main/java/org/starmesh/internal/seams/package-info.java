/** Brings the cells to agree on the faces that they share, and fills the holes between them. */
@NullMarked
package org.starmesh.internal.seams;

import org.jspecify.annotations.NullMarked;
