/** Internal. A triangle surface under construction, not yet oriented, and the local repairs that keep it a manifold. */
@NullMarked
package org.starmesh.internal.surface;

import org.jspecify.annotations.NullMarked;
