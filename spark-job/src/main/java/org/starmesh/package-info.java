/**
 * The public API: a dataset of points and {@link org.starmesh.MeshOptions} in, a {@link org.starmesh.Mesh} out. It
 * begins at {@link org.starmesh.Starmesh}. All packages below this one are internal, and may change in any release.
 */
@NullMarked
package org.starmesh;

import org.jspecify.annotations.NullMarked;
