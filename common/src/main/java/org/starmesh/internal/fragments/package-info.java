/** Internal. Parts of a mesh that share vertices in; pieces that hold every corner of their own faces out. */
@NullMarked
package org.starmesh.internal.fragments;

import org.jspecify.annotations.NullMarked;
