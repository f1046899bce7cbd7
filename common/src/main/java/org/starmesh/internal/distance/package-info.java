/** Internal. Faces in; an index out, which finds the faces near a face and the distance from a point to the mesh. */
@NullMarked
package org.starmesh.internal.distance;

import org.jspecify.annotations.NullMarked;
