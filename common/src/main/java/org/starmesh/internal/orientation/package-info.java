/** Joins the cells' patches into parts, and decides which way each part faces. */
@NullMarked
package org.starmesh.internal.orientation;

import org.jspecify.annotations.NullMarked;
