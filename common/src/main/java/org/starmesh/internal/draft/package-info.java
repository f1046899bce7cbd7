/** What one cell makes of its points and its halo, and the changes that its neighbours then force on it. */
@NullMarked
package org.starmesh.internal.draft;

import org.jspecify.annotations.NullMarked;
