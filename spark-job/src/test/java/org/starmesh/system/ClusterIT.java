package org.starmesh.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.starmesh.system.Installed.CELLS;
import static org.starmesh.system.Installed.conf;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.hdfs.MiniDFSCluster;
import org.apache.hadoop.util.functional.RemoteIterators;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.starmesh.system.Saboteur.Fault;

/** The one jar under spark-submit, on a standalone cluster with HDFS. */
class ClusterIT {
    private static MiniDFSCluster hdfs;
    private static FileSystem files;
    private static String root;

    @TempDir
    Path folder;

    @BeforeAll
    static void startHdfs() throws IOException {
        Configuration conf = new Configuration();
        conf.set("dfs.datanode.du.reserved", "0");
        hdfs = new MiniDFSCluster.Builder(conf, Build.WORK.resolve("hdfs").toFile()).build();
        files = hdfs.getFileSystem();
        root = "hdfs://127.0.0.1:" + hdfs.getNameNodePort();
        files.copyFromLocalFile(path(Installed.POINTS.toString()), path("/points.parquet"));
    }

    @AfterAll
    static void stopHdfs() {
        hdfs.shutdown();
    }

    @Test
    void spark4GivesTheSameBytesOnHdfsThoughTasksAreSpeculatedAndARemoteDriversStatusComesBack() throws IOException {
        List<Path> jars;
        try (Stream<Path> all = Files.list(Installed.HOME.resolve("lib/spark/jars"))) {
            jars = all.toList();
        }
        files.create(path("/four/mesh.ply")).close();
        Path marks = folder.resolve("marks");
        try (Standalone cluster = new Standalone(Build.WORK.resolve("spark-4"), jars, "2.13")) {
            cluster.start();
            List<List<String>> options = List.of(
                    List.of("--name", "nightly"),
                    Saboteur.conf(Fault.STALL, marks),
                    conf("spark.speculation=true", "spark.speculation.quantile=0.1"),
                    conf("spark.speculation.efficiency.enabled=false", "spark.locality.wait=0"));
            cluster.submit(
                            folder,
                            options,
                            "mesh",
                            root + "/points.parquet",
                            root + "/four/mesh.ply",
                            CELLS,
                            List.of("--overwrite", "--report", root + "/four/run.json"))
                    .succeeds();
            assertThat(cluster.masterLog()).contains("Registering app nightly");
            assertThat(cluster.workerLogs())
                    .as("the heap that the wrapper chose")
                    .contains("-Xmx1024M");
            assertThat(cluster.workerLogs())
                    .as("the launcher's options, but the user's collector")
                    .contains("-XX:LoopOptsCount=5", "-XX:+UseSerialGC")
                    .doesNotContain("UseParallelGC");

            Child refused = cluster.submitInClusterMode(folder, "generate", "knot", 100, root + "/four/mesh.ply")
                    .endsWith(2);
            assertThat(cluster.masterLog()).contains("Launching driver");
            assertThat(cluster.workerLogs()).containsPattern("LoopOptsCount=5.*TieredStopAtLevel=1.*DriverWrapper");
            assertThat(refused.err()).contains("/four/mesh.ply: exists already");
        }
        assertThat(marks.resolve("write")).as("a speculated copy wrote").exists();
        assertThat(read("/four/mesh.ply")).isEqualTo(Files.readAllBytes(Installed.MESH));
        assertThat(names("/four")).containsExactlyInAnyOrder("mesh.ply", "run.json");
    }

    @Test
    void spark35GivesTheSameBytesUnderKryoAndWritesTablesAndATileset() throws IOException, InterruptedException {
        Path out = Files.createDirectory(folder.resolve("out"));
        try (Standalone cluster = new Standalone(Build.WORK.resolve("spark-3.5"), Build.jars("spark-3.5"), "2.12")) {
            cluster.start();
            List<List<String>> kryo = List.of(
                    List.of("--executor-memory", "700m"),
                    conf("spark.serializer=org.apache.spark.serializer.KryoSerializer"),
                    conf("spark.kryo.registrationRequired=true"));
            cluster.submit(out, kryo, "mesh", root + "/points.parquet", "mesh.ply", CELLS)
                    .succeeds();
            assertThat(cluster.workerLogs()).as("the user's heap").contains("-Xmx700M");
            Child half = cluster.submit(
                            out,
                            conf("spark.hadoop.fs.defaultFS=" + root),
                            List.of("mesh", "/points.parquet", "/three/mesh.parquet", "--where", "x > 0"),
                            List.of("--report", "/three/run.html"))
                    .succeeds();
            assertThat(half.out()).contains("/three/mesh.parquet").doesNotContain("20,000");
            cluster.submit(out, kryo, "mesh", root + "/points.parquet", root + "/tiles/mesh.3dtiles", CELLS)
                    .succeeds();
        }
        ExpectedTileset.assertMatches(
                filesBelow("/tiles").stream()
                        .map(file -> file.replace("/tiles/mesh.3dtiles/", ""))
                        .toList(),
                name -> read("/tiles/mesh.3dtiles/" + name));
        assertThat(out.toFile().list()).containsExactly("mesh.ply");
        assertThat(out.resolve("mesh.ply")).hasSameBinaryContentAs(Installed.MESH);
        assertThat(names("/three")).containsExactlyInAnyOrder("mesh.parquet", "run.html");
        assertThat(names("/three/mesh.parquet")).containsExactlyInAnyOrder("_SUCCESS", "vertices", "faces");
        assertThat(read("/three/mesh.parquet/faces/part-00000.parquet")).endsWith('P', 'A', 'R', '1');
    }

    private static org.apache.hadoop.fs.Path path(String name) {
        return new org.apache.hadoop.fs.Path(name);
    }

    private static byte[] read(String file) throws IOException {
        try (InputStream in = files.open(path(file))) {
            return in.readAllBytes();
        }
    }

    private static List<String> filesBelow(String folder) throws IOException {
        return RemoteIterators.toList(files.listFiles(path(folder), true)).stream()
                .map(file -> file.getPath().toUri().getPath())
                .toList();
    }

    private static List<String> names(String folder) throws IOException {
        return Arrays.stream(files.listStatus(path(folder)))
                .map(entry -> entry.getPath().getName())
                .toList();
    }
}
