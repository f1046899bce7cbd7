/** Internal. A mesh's parts in; its vertices and faces out, as the datasets that its Parquet tables would give. */
@NullMarked
package org.starmesh.internal.rows;

import org.jspecify.annotations.NullMarked;
