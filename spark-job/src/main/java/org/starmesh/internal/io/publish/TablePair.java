package org.starmesh.internal.io.publish;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.sql.SparkSession;
import org.starmesh.internal.flow.Digest;
import org.starmesh.internal.io.catalog.CatalogEntry;
import org.starmesh.internal.io.catalog.SparkErrors;
import org.starmesh.internal.io.catalog.TableName;

/** The two tables that the output {@code table:db.name} stands for. It keeps a {@link Receipt} as a property of the faces. */
public record TablePair(SparkSession spark, TableName name) implements Receipt.Keeper {
    private static final String RECEIPT = "starmesh.receipt";

    CatalogEntry vertices() {
        return new CatalogEntry(spark, name.withSuffix("_vertices"));
    }

    CatalogEntry faces() {
        return new CatalogEntry(spark, name.withSuffix("_faces"));
    }

    List<CatalogEntry> existing() {
        return SparkErrors.analysed(
                () -> Stream.of(vertices(), faces())
                        .filter(CatalogEntry::exists)
                        .toList(),
                reason -> name + ": cannot write there: " + reason);
    }

    /** The folders of those that exist. */
    public List<String> locations() {
        return existing().stream()
                .map(CatalogEntry::location)
                .filter(location -> !location.isEmpty())
                .toList();
    }

    @Override
    public String readReceipt() {
        return existing().size() == 2 ? faces().properties().getOrDefault(RECEIPT, "") : "";
    }

    @Override
    public void writeReceipt(String text) {
        faces().setProperties(Map.of(RECEIPT, text));
    }

    /** A table without versions is known by its files, to which each write gives new names. */
    @Override
    public void describe(Digest digest) {
        for (CatalogEntry table : existing()) {
            digest.add(table.properties().getOrDefault(TablePublication.MESH_ID, ""));
            digest.add(table.version()
                    .orElseGet(() ->
                            Arrays.stream(table.rows().inputFiles()).sorted().collect(Collectors.joining(" "))));
        }
    }
}
