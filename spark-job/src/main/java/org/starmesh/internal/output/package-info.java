/** Internal. Shards of a mesh or of points in; PLY, Parquet or GLB out, encoded where the shards lie. */
@NullMarked
package org.starmesh.internal.output;

import org.jspecify.annotations.NullMarked;
