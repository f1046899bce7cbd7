/** Counts and numbers the finished mesh, and computes what its vertices carry. */
@NullMarked
package org.starmesh.internal.finish;

import org.jspecify.annotations.NullMarked;
