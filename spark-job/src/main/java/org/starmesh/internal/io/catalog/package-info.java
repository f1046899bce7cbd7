/** Tables in Spark's catalogs: their names, and what the catalog knows of them. */
@NullMarked
package org.starmesh.internal.io.catalog;

import org.jspecify.annotations.NullMarked;
