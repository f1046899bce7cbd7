package org.starmesh.system;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.starmesh.internal.io.catalog.CatalogScenario;

/** The {@link CatalogScenario} with the real runtimes. Hive's metastore is an embedded Derby. */
@Tag(Build.LAKE)
class CatalogsIT {
    @Test
    void hiveOnSpark4() throws IOException {
        run(List.of("hive"), "survey", "parquet", "spark.sql.catalogImplementation=hive");
    }

    @Test
    void icebergOnSpark35() throws IOException {
        run(
                List.of("spark-3.5", "iceberg"),
                "lake.survey",
                "iceberg",
                "spark.sql.extensions=org.apache.iceberg.spark.extensions.IcebergSparkSessionExtensions",
                "spark.sql.catalog.lake=org.apache.iceberg.spark.SparkCatalog",
                "spark.sql.catalog.lake.type=hadoop",
                "spark.sql.catalog.lake.warehouse=" + Build.WORK.resolve("iceberg/warehouse"),
                "spark.sql.sources.default=iceberg");
    }

    @Test
    void deltaOnSpark35() throws IOException {
        run(
                List.of("spark-3.5", "delta"),
                "survey",
                "delta",
                "spark.sql.extensions=io.delta.sql.DeltaSparkSessionExtension",
                "spark.sql.catalog.spark_catalog=org.apache.spark.sql.delta.catalog.DeltaCatalog",
                "spark.databricks.delta.snapshotPartitions=1",
                "spark.sql.sources.default=delta");
    }

    private static void run(List<String> profiles, String db, String format, String... settings) throws IOException {
        List<String> classpath = new ArrayList<>();
        for (String profile : profiles) {
            Build.jars(profile).forEach(jar -> classpath.add(jar.toString()));
        }
        classpath.add(Installed.HOME.resolve("lib/starmesh.jar").toString());
        classpath.add(Build.TEST_CLASSES.toString());
        Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
                .filter(jar -> jar.matches(".*/(assertj-core|byte-buddy)-[^/]*"))
                .forEach(classpath::add);
        Path folder = Files.createDirectories(Build.WORK.resolve(format));
        Build.java(
                        folder,
                        String.join(File.pathSeparator, classpath),
                        Stream.concat(Stream.of(settings), Stream.of("spark.sql.shuffle.partitions=2"))
                                .map(setting -> "-D" + setting)
                                .toList(),
                        CatalogScenario.class,
                        db,
                        format)
                .allow(Duration.ofMinutes(20))
                .succeeds();
    }
}
