package org.starmesh.internal.formats.core;

import java.util.List;

/**
 * What a file's header says, and how to read the rest.
 *
 * @param crs the coordinate system as WKT, PROJJSON or {@code EPSG:code}, or empty
 * @param rows at most how many rows it holds
 * @param splits parts that can be read independently, in the file's order
 */
public record PointFile(List<Column> columns, String crs, long rows, List<Split> splits) {
    public PointFile {
        columns = List.copyOf(columns);
        splits = List.copyOf(splits);
    }
}
