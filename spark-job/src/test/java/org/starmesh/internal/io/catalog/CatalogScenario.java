package org.starmesh.internal.io.catalog;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.starmesh.internal.cli.Call;
import org.starmesh.internal.io.publish.TablePair;
import org.starmesh.internal.io.publish.TablePublication;
import org.starmesh.internal.spark.SharedSpark;

/**
 * What must hold of tables as output and input in any catalog. {@code TableOutputTest} runs it on Spark's own, and
 * {@code CatalogsIT} in processes that have Hive, Iceberg or Delta.
 */
public final class CatalogScenario {
    private static final String MESH_ID = "starmesh.mesh_id";
    private static final String DEAD_RUN = "0123456789abcdef";

    private final SparkSession spark = SharedSpark.session();
    private final Path folder;
    private final String db;
    private final String format;
    private final String site;
    private final Path points;

    /** @param db a database that exists and is empty */
    CatalogScenario(Path folder, String db, String format) {
        this.folder = folder;
        this.db = db;
        this.format = format;
        this.site = "table:" + db + ".site";
        this.points = folder.resolve("points.parquet");
    }

    /** The arguments are a new database and the format of its tables. Spark's settings are system properties. */
    public static void main(String[] args) throws IOException {
        int status = 1;
        try {
            SharedSpark.session().sql("create database " + args[0]);
            CatalogScenario scenario = new CatalogScenario(Path.of("").toAbsolutePath(), args[0], args[1]);
            scenario.writesTheRowsOfTheParquetOutput();
            scenario.keepsTheOldMeshUntilTheNewIsWhole();
            if (CatalogEntry.isVersioned(args[1])) {
                scenario.readsTheCurrentVersionAndSkipsItTheNextTime();
            }
            status = 0;
        } catch (Exception | AssertionError e) {
            e.printStackTrace();
        } finally {
            System.exit(status);
        }
    }

    void writesTheRowsOfTheParquetOutput() {
        Call.of("generate", "torus", 1500, points).succeeds();
        Path files = folder.resolve("mesh.parquet");
        List<String> options = List.of("--cell-points", "800", "--crs", "EPSG:25832", "--recenter");
        mesh(points, files, options).succeeds();
        Call first = mesh(points, site, options, "--master", "local[2]", "--skip-unchanged")
                .succeeds();
        boolean hive = spark.conf().get("spark.sql.catalogImplementation").equals("hive");
        assertThat(first.err().contains("forgets the tables")).as(first.err()).isEqualTo(!hive && !db.contains("."));
        for (String table : List.of("vertices", "faces")) {
            assertThat(entry("site_" + table).format()).isEqualTo(format);
            assertThat(entry("site_" + table).rows().orderBy("id").collectAsList())
                    .hasSizeGreaterThan(1000)
                    .isEqualTo(spark.read()
                            .parquet(files + "/" + table)
                            .orderBy("id")
                            .collectAsList());
        }
        assertThat(entry("site_vertices").properties())
                .containsEntry("starmesh.crs_before_shift", "EPSG:25832")
                .containsKey("starmesh.shift");
        String id = idOfWholeMesh();

        assertThat(mesh(points, site, options, "--skip-unchanged").succeeds().out())
                .contains("unchanged");
        mesh(points, site, List.of()).isRefused("site_vertices: exists already; add --overwrite");
        mesh(site + "_vertices", site, List.of("--overwrite")).isRefused("also an input");
        assertThat(idOfWholeMesh()).isEqualTo(id);

        spark.sql("insert into " + db + ".site_faces values (-1, 0, 1, 2)");
        mesh(points, site, options, "--skip-unchanged").isRefused("exists already");
        mesh(points, site, List.of("--overwrite", "--crs", "EPSG:25832")).succeeds();
        assertThat(idOfWholeMesh()).isNotEqualTo(id);
        assertThat(entry("site_faces").rows().selectExpr("min(id)").first().getLong(0))
                .isZero();
        assertThat(entry("site_vertices").properties()).containsEntry("starmesh.crs", "EPSG:25832");
        assertThat(entry("site_vertices").properties().getOrDefault("starmesh.shift", ""))
                .isEmpty();
        if (CatalogEntry.isVersioned(format)) {
            String faces = db + ".site_faces";
            String history =
                    format.equals("delta") ? "describe history " + faces : "select * from " + faces + ".snapshots";
            assertThat(spark.sql(history).count())
                    .as("the old meshes' versions")
                    .isGreaterThanOrEqualTo(3);
        }
    }

    /** It needs the tables of the first step. */
    void keepsTheOldMeshUntilTheNewIsWhole() {
        String old = idOfWholeMesh();
        Dataset<Row> row = spark.range(1).toDF();
        try (TablePublication failing = begin(row)) {
            assertThatThrownBy(() -> failing.write(row, row.where("raise_error('disk full') is null"), Map.of()))
                    .hasStackTraceContaining("disk full");
        }
        assertThat(idOfWholeMesh()).isEqualTo(old);

        // The earlier run has written all, as one that is killed just before its commit.
        try (TablePublication earlier = begin(row)) {
            earlier.write(row, row, Map.of());
            begin(row).close();
            assertThat(idOfWholeMesh()).isEqualTo(old);
            assertThatThrownBy(earlier::commit).hasMessageContaining("a later run took this output over");
        }

        String text = "PROJCS[\"it's \\ ${env:HOME} \u00b0\"]";
        entry("site_vertices").setProperties(Map.of("starmesh.crs", text));
        assertThat(entry("site_vertices").properties()).containsEntry("starmesh.crs", text);

        // A run died after its commit, when it had dropped the old vertices.
        for (String table : List.of("site_vertices", "site_faces")) {
            CatalogEntry staged = entry(table + "_starmesh_" + DEAD_RUN);
            staged.create(row.schema(), format, Map.of(MESH_ID, DEAD_RUN));
            staged.insert(row);
        }
        entry("site_vertices").drop();
        begin(row).close();
        assertThat(idOfWholeMesh()).isEqualTo(DEAD_RUN);
        assertThat(entry("site_vertices")
                        .rows()
                        .union(entry("site_faces").rows())
                        .count())
                .isEqualTo(2);
    }

    private void readsTheCurrentVersionAndSkipsItTheNextTime() throws IOException {
        String table = db + ".points";
        entry("points").replace(spark.read().parquet(points.toString()), format, Map.of());
        Path output = folder.resolve("from-table.ply");
        List<String> nightly = List.of("--overwrite", "--skip-unchanged");
        assertThat(mesh("table:" + table, output, nightly).succeeds().out()).contains("faces");
        assertThat(mesh("table:" + table, output, nightly).succeeds().out()).contains("unchanged");

        spark.sql("delete from " + table + " where x < 0");
        assertThat(mesh("table:" + table, output, nightly).succeeds().out()).doesNotContain("unchanged");
        Path expected = folder.resolve("from-file.ply");
        mesh(points, expected, List.of("--where", "x >= 0")).succeeds();
        assertThat(output).hasBinaryContent(Files.readAllBytes(expected));
    }

    /** Also checks that no staging table is left. */
    private String idOfWholeMesh() {
        assertThat(entry("site_faces").neighbours())
                .filteredOn(name -> name.startsWith("site"))
                .containsExactlyInAnyOrder("site_vertices", "site_faces");
        String id = entry("site_vertices").properties().get(MESH_ID);
        assertThat(id).isNotEmpty().isEqualTo(entry("site_faces").properties().get(MESH_ID));
        return id;
    }

    private TablePublication begin(Dataset<Row> faces) {
        return TablePublication.begin(new TablePair(spark, TableName.parse(site)), faces.schema(), true);
    }

    private CatalogEntry entry(String table) {
        return new CatalogEntry(spark, TableName.parse("table:" + db + "." + table));
    }

    private static Call mesh(Object input, Object output, List<String> options, String... more) {
        return Call.of(Stream.of(List.of("mesh", input, output), options, List.of(more))
                .flatMap(List::stream)
                .toArray());
    }
}
