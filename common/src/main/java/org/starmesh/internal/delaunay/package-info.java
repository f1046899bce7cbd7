/** Internal. Distinct points in, their 3D Delaunay triangulation out. */
@NullMarked
package org.starmesh.internal.delaunay;

import org.jspecify.annotations.NullMarked;
