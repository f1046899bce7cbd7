/** Internal. The stages in their order: blocks of points in, numbered mesh parts and a summary out. */
@NullMarked
package org.starmesh.internal.job;

import org.jspecify.annotations.NullMarked;
