package org.starmesh.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.starmesh.system.Installed.CELLS;
import static org.starmesh.system.Installed.POINTS;
import static org.starmesh.system.Installed.conf;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.starmesh.system.Saboteur.Fault;

/** Whole processes that die, run short, or get in each other's way. */
class FaultsIT {
    /** As Linux lists it, for sockets of either version. */
    private static final List<String> LOOPBACK = List.of("0100007F", "0000000000000000FFFF00000100007F");

    @TempDir
    Path folder;

    @TempDir
    Path scratch;

    @TempDir
    Path marks;

    private Path output;

    @BeforeEach
    void writeAnOldOutput() throws IOException {
        output = Files.writeString(folder.resolve("mesh.ply"), "old");
    }

    @Test
    void anExecutorKilledInEveryStageChangesNoByte() {
        Child run = mesh(
                        "local-cluster[2,1,1024]",
                        Saboteur.conf(Fault.DEATH, marks),
                        conf("spark.executor.extraJavaOptions=-XX:+UseSerialGC " + Installed.QUICK_JVM),
                        // The deaths come far closer together than Spark's limits expect.
                        conf("spark.task.maxFailures=20", "spark.stage.maxConsecutiveAttempts=20"),
                        conf("spark.shuffle.io.maxRetries=0", "spark.locality.wait=0"))
                .succeeds();
        assertEveryStageWasStruck(run);
        assertOnlyTheNewOutput();
    }

    @Test
    void aClusterWritesTheTilesetOfOneProcess() throws IOException, InterruptedException {
        output = folder.resolve("mesh.3dtiles");
        mesh("local-cluster[2,1,1024]", conf("spark.executor.extraJavaOptions=-XX:+UseSerialGC " + Installed.QUICK_JVM))
                .succeeds();
        ExpectedTileset.assertMatches(ExpectedTileset.names(output), name -> Files.readAllBytes(output.resolve(name)));
    }

    @Test
    void aRunThatEndsWhileAnExecutorStillDeletesItsCellsPrintsNoStackTrace() {
        Child run = mesh(
                        "local-cluster[1,2,1024]",
                        Saboteur.conf(Fault.LOCK, marks),
                        conf("spark.executor.extraJavaOptions=-XX:+UseSerialGC " + Installed.QUICK_JVM))
                .succeeds();
        assertThat(marks.resolve("locked")).exists();
        assertThat(run.err()).doesNotContain("\tat ");
        assertOnlyTheNewOutput();
    }

    @Test
    void everyTaskRetriedChangesNoByte() {
        assertEveryStageWasStruck(
                mesh("local[2,2]", Saboteur.conf(Fault.FAILURE, marks)).succeeds());
        assertOnlyTheNewOutput();
    }

    @Test
    void aRunListensOnLoopbackKeepsOthersOutAndIsClearedAwayOnceKilled() throws IOException {
        try (Child first = mesh("local[2]", Saboteur.conf(Fault.HANG, marks))) {
            first.await(() -> Files.exists(marks.resolve("write")));
            assertThat(listeningAddresses(first.pid())).isNotEmpty().isSubsetOf(LOOPBACK);
            assertThat(mesh("local[2]").endsWith(2).err()).contains("another run");
        }
        assertThat(output).hasContent("old");
        assertThat(folder.toFile().list())
                .as("with the killed run's pieces and lock")
                .hasSize(3);
        assertThat(scratch).isNotEmptyDirectory();
        mesh("local[2]").succeeds();
        assertOnlyTheNewOutput();
        assertThat(scratch).isEmptyDirectory();
    }

    @Test
    void aDiskThatTakesNoMoreLeavesTheOldOutput() {
        // A limit on the size of files makes writes fail as a full disk does, and needs no privilege.
        Child run = Child.start(
                        folder,
                        Map.of(),
                        List.of("bash", "-c", "ulimit -f 200 && exec \"$@\"", "bash"),
                        List.of(Installed.LAUNCHER, "mesh", Installed.MESH, output, "--overwrite"))
                .endsWith(1);
        assertThat(run.err()).contains("mesh.ply", "File too large").doesNotContain("\tat ");
        assertOnlyTheOldOutput();
    }

    @Test
    void runningOutOfMemoryNamesTheRemedies() {
        Path large = marks.resolve("large.ply");
        Installed.starmesh(folder, Map.of(), "generate", "sphere", 6_000_000, large)
                .succeeds();
        for (List<String> where : List.of(List.<String>of(), List.of("--master", "local[2]"))) {
            Child run = Installed.starmesh(
                            folder,
                            Map.of("STARMESH_HEAP", "512m"),
                            List.of("mesh", large, output, "--overwrite", "--cell-points", 10_000_000),
                            where)
                    .endsWith(1);
            assertThat(run.err()).contains("--cell-points", "STARMESH_HEAP").doesNotContain("\tat ");
            assertOnlyTheOldOutput();
        }
    }

    @Test
    void aMasterOrASettingThatSparkRefusesIsAWrongCall() {
        assertThat(mesh("nowhere").endsWith(2).err()).hasLineCount(1).contains("--master");
        assertThat(mesh("local[2]", conf("spark.task.cpus=some")).endsWith(2).err())
                .hasLineCount(1)
                .contains("spark.task.cpus");
        assertOnlyTheOldOutput();
    }

    private Child mesh(String master, Object... options) {
        return Installed.starmesh(
                folder,
                Map.of("STARMESH_CLASSPATH", Build.TEST_CLASSES.toString(), "TMPDIR", scratch.toString()),
                List.of("mesh", POINTS, output, "--overwrite", "--master", master),
                CELLS,
                List.of(options));
    }

    private void assertEveryStageWasStruck(Child run) {
        List<String> stages = Pattern.compile("(?m)^(\\S.*?) +[\\d.]+ s$")
                .matcher(run.err())
                .results()
                .map(line -> line.group(1))
                .filter(stage -> !stage.equals("start"))
                .toList();
        assertThat(stages).hasSizeGreaterThan(3).contains("write");
        assertThat(marks.toFile().list()).containsAll(stages);
    }

    private void assertOnlyTheNewOutput() {
        assertThat(output).hasSameBinaryContentAs(Installed.MESH);
        assertThat(folder.toFile().list()).containsExactly("mesh.ply");
    }

    private void assertOnlyTheOldOutput() {
        assertThat(output).hasContent("old");
        assertThat(folder.toFile().list()).containsExactly("mesh.ply");
    }

    /** Matches the process's open sockets with the kernel's table of those that listen. */
    private static List<String> listeningAddresses(long pid) throws IOException {
        Path process = Path.of("/proc", String.valueOf(pid));
        List<String> open = new ArrayList<>();
        try (Stream<Path> descriptors = Files.list(process.resolve("fd"))) {
            for (Path descriptor : descriptors.toList()) {
                try {
                    open.add(Files.readSymbolicLink(descriptor).toString());
                } catch (IOException closedMeanwhile) {
                    // Then it does not listen.
                }
            }
        }
        List<String> addresses = new ArrayList<>();
        for (Path table : List.of(process.resolve("net/tcp"), process.resolve("net/tcp6"))) {
            for (String line : Files.exists(table) ? Files.readAllLines(table) : List.<String>of()) {
                String[] fields = line.strip().split("\\s+");
                if (fields[3].equals("0A") && open.contains("socket:[" + fields[9] + "]")) {
                    addresses.add(fields[1].substring(0, fields[1].indexOf(':')));
                }
            }
        }
        return addresses;
    }
}
