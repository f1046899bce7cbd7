package org.starmesh.internal.io.catalog;

import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.spark.sql.AnalysisException;
import org.apache.spark.sql.CreateTableWriter;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructType;
import org.starmesh.internal.base.points.BadInputException;

/**
 * A table that may or may not exist. It speaks SQL, which Spark 3.5 and 4 and all their catalogs have in common, so
 * Starmesh needs no class of Iceberg, Delta or Hive. Spark's complaints are thrown as they come.
 */
public record CatalogEntry(SparkSession spark, TableName name) {
    public static final String ICEBERG = "iceberg";
    private static final String DELTA = "delta";

    /** How far back in Delta's history to look for a commit that changed more than properties. */
    private static final int DELTA_COMMITS = 10;

    private static final Pattern PLAIN = Pattern.compile("[\\w. -]");

    /** Whether tables of this format have versions, so that all their rows can be replaced in one commit. */
    public static boolean isVersioned(String format) {
        return format.equals(ICEBERG) || format.equals(DELTA);
    }

    public CatalogEntry withSuffix(String suffix) {
        return new CatalogEntry(spark, name.withSuffix(suffix));
    }

    public boolean exists() {
        return spark.catalog().tableExists(name.sql());
    }

    /** The names of the tables in its database. */
    public List<String> neighbours() {
        List<String> database = name.parts().subList(0, name.parts().size() - 1);
        return run("SHOW TABLES" + (database.isEmpty() ? "" : " IN " + TableName.quoted(database))).stream()
                .map(row -> row.getString(1))
                .toList();
    }

    /** Spark's "provider" in lower case, such as {@code parquet} or {@code iceberg}. It is empty for a view. */
    public String format() {
        return detail("Provider").toLowerCase(Locale.ROOT);
    }

    /** The URL of its folder, or empty. */
    public String location() {
        return detail("Location");
    }

    /** Whether its files would stay in its folder if it were dropped. */
    public boolean isExternal() {
        return detail("Type").equals("EXTERNAL")
                && !"true".equalsIgnoreCase(properties().get("external.table.purge"));
    }

    /** Whether it is in Spark's built-in catalog, and that has no metastore. */
    public boolean isInMemoryOnly() {
        return spark.conf().get("spark.sql.catalogImplementation").equals("in-memory")
                && (detail("Catalog") + detail("Name")).matches("(?s)spark_catalog(\\..*)?");
    }

    private String detail(String key) {
        return run("DESCRIBE TABLE EXTENDED " + name.sql()).stream()
                // The columns come first, and may have any names.
                .dropWhile(row -> !"# Detailed Table Information".equals(row.getString(0)))
                .filter(row -> key.equals(row.getString(0)))
                .map(row -> row.getString(1))
                .findFirst()
                .orElse("");
    }

    public Map<String, String> properties() {
        Map<String, String> properties = new TreeMap<>();
        run("SHOW TBLPROPERTIES " + name.sql()).forEach(row -> properties.put(row.getString(0), row.getString(1)));
        return properties;
    }

    /** Sets them in one commit. */
    public void setProperties(Map<String, String> properties) {
        if (!properties.isEmpty()) {
            run(properties.entrySet().stream()
                    .map(property -> literal(property.getKey()) + " = " + literal(property.getValue()))
                    .collect(Collectors.joining(", ", "ALTER TABLE " + name.sql() + " SET TBLPROPERTIES (", ")")));
        }
    }

    /** Signs become escapes, so that no text can end the literal or name one of Spark's variables. */
    private static String literal(String text) {
        return text.chars()
                .mapToObj(c -> PLAIN.matcher(Character.toString(c)).matches()
                        ? Character.toString(c)
                        : "\\u" + HexFormat.of().toHexDigits((char) c))
                .collect(Collectors.joining("", "'", "'"));
    }

    /** A text that changes whenever its rows or columns do. Only Iceberg and Delta tables have one. */
    public Optional<String> version() {
        Optional<String> rows =
                switch (format()) {
                    case ICEBERG -> icebergSnapshots();
                    case DELTA -> Optional.of(deltaVersion());
                    default -> Optional.empty();
                };
        return rows.map(
                version -> location() + " " + version + " " + rows().schema().json());
    }

    /** Those of all branches, since a setting can choose the branch that is read. A name that ends in a branch has none. */
    private Optional<String> icebergSnapshots() {
        String refs = name.sql() + ".refs";
        return spark.catalog().tableExists(refs)
                ? Optional.of(run("SELECT name, snapshot_id FROM " + refs).stream()
                        .map(Row::toString)
                        .sorted()
                        .collect(Collectors.joining()))
                : Optional.empty();
    }

    /** With the commit's time, since a table that is made again counts from 0 again. */
    private String deltaVersion() {
        List<Row> commits = spark.sql("DESCRIBE HISTORY " + name.sql() + " LIMIT " + DELTA_COMMITS)
                .selectExpr("operation", "concat(version, ' ', unix_millis(timestamp))")
                .collectAsList();
        return commits.stream()
                .filter(commit -> !commit.getString(0).equals("SET TBLPROPERTIES"))
                .findFirst()
                .orElse(commits.get(0))
                .getString(1);
    }

    public Dataset<Row> rows() {
        return spark.table(name.sql());
    }

    /** Makes it without rows. From then on the catalog knows its folder, so {@link #drop} can clear a write that was cut off. */
    public void create(StructType columns, String format, Map<String, String> properties) {
        Dataset<Row> none = spark.createDataFrame(List.<Row>of(), columns);
        analysed(() -> writer(none, format, properties).create());
    }

    public void insert(Dataset<Row> rows) {
        rows.write().insertInto(name.sql());
    }

    /**
     * Makes or replaces a table of a {@linkplain #isVersioned versioned} format. None of these properties ever describes other rows
     * than the table's own, though Delta's are empty for a while.
     */
    public void replace(Dataset<Row> rows, String format, Map<String, String> properties) {
        if (!format.equals(DELTA)) {
            writer(rows, format, properties).createOrReplace();
            return;
        }
        // Delta 3.3 cannot do REPLACE TABLE AS SELECT on Spark 3.5.10: its staged table "does not support truncate".
        if (exists()) {
            setProperties(properties.keySet().stream().collect(Collectors.toMap(key -> key, key -> "")));
        } else {
            create(rows.schema(), format, Map.of());
        }
        rows.write()
                .format(DELTA)
                .mode("overwrite")
                .option("overwriteSchema", true)
                .save(location());
        spark.catalog().refreshTable(name.sql());
        setProperties(properties);
    }

    private CreateTableWriter<Row> writer(Dataset<Row> rows, String format, Map<String, String> properties) {
        // The methods of this interface, unlike those of its class, have the same signatures in Spark 3.5 and 4.
        CreateTableWriter<Row> writer = rows.writeTo(name.sql());
        properties.forEach(writer::tableProperty);
        return writer.using(format);
    }

    /** To a free name in the same database. */
    public void renameTo(CatalogEntry other) {
        run("ALTER TABLE " + name.sql() + " RENAME TO " + TableName.quoted(List.of(other.name.last())));
    }

    /** Drops it if it exists. */
    public void drop() {
        if (exists()) {
            // Iceberg would keep the files. It refuses to delete them where the catalog collects garbage itself.
            boolean purge =
                    format().equals(ICEBERG) && !"false".equals(properties().get("gc.enabled"));
            run("DROP TABLE " + name.sql() + (purge ? " PURGE" : ""));
        }
    }

    private List<Row> run(String sql) {
        return spark.sql(sql).collectAsList();
    }

    private void analysed(Creation creation) {
        try {
            creation.run();
        } catch (AnalysisException e) {
            throw new BadInputException(
                    name + ": the catalog refuses this table: " + SparkErrors.reason(e.getSimpleMessage()), e);
        }
    }

    @FunctionalInterface
    private interface Creation {
        void run() throws AnalysisException;
    }
}
