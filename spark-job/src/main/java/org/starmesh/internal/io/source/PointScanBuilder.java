package org.starmesh.internal.io.source;

import java.util.Arrays;
import java.util.List;
import org.apache.spark.sql.connector.read.Scan;
import org.apache.spark.sql.connector.read.SupportsPushDownFilters;
import org.apache.spark.sql.connector.read.SupportsPushDownRequiredColumns;
import org.apache.spark.sql.sources.Filter;
import org.apache.spark.sql.types.StructType;
import org.starmesh.internal.io.input.CloudScan;

/** Takes from Spark the columns and the filters of one query. */
final class PointScanBuilder implements SupportsPushDownFilters, SupportsPushDownRequiredColumns {
    private final CloudScan cloud;
    private final boolean useBounds;
    private StructType columns;
    private List<Filter> pushed = List.of();

    PointScanBuilder(CloudScan cloud, StructType columns, boolean useBounds) {
        this.cloud = cloud;
        this.columns = columns;
        this.useBounds = useBounds;
    }

    /** The filters only rule out whole files and nodes, so Spark must still apply all of them. */
    @Override
    public Filter[] pushFilters(Filter[] filters) {
        pushed = Arrays.stream(filters)
                .filter(filter -> useBounds && BoundsFilter.of(filter).isPresent())
                .toList();
        return filters;
    }

    @Override
    public Filter[] pushedFilters() {
        return pushed.toArray(Filter[]::new);
    }

    @Override
    public void pruneColumns(StructType required) {
        columns = required;
    }

    @Override
    public Scan build() {
        return new PointScan(cloud, columns, pushed);
    }
}
