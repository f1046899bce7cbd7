/** Internal. The command line: arguments in; results, progress and an exit status out. */
@NullMarked
package org.starmesh.internal.cli;

import org.jspecify.annotations.NullMarked;
