package org.starmesh.system;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The archive, unpacked once as a user would, with a cloud and the mesh that every other run must give of it. */
final class Installed {
    static final Path HOME = unpack();
    static final Path LAUNCHER = HOME.resolve("deploy/starmesh");

    /** Small enough for the cloud to have several cells, and seams between them. */
    static final List<String> CELLS = List.of("--cell-points", "6000");

    /** These runs are short, and would spend much of their time in the optimising compiler. */
    static final String QUICK_JVM = "-XX:TieredStopAtLevel=1";

    static final Path POINTS = Build.WORK.resolve("points.parquet");
    static final Path MESH = Build.WORK.resolve("mesh.ply");

    static {
        // A smooth shape would skip the noise stage.
        starmesh(Build.WORK, Map.of(), "generate", "cube", 20_000, POINTS).succeeds();
        starmesh(Build.WORK, Map.of(), "mesh", POINTS, MESH, CELLS, "--master", "local[2]")
                .succeeds();
    }

    private Installed() {}

    static Child starmesh(Path folder, Map<String, String> environment, Object... args) {
        Map<String, String> all = new HashMap<>(environment);
        all.putIfAbsent("STARMESH_JAVA_OPTS", QUICK_JVM);
        all.putIfAbsent("STARMESH_HEAP", "1g");
        return Child.start(folder, all, LAUNCHER, List.of(args));
    }

    /** Settings as the launcher and spark-submit take them. */
    static List<String> conf(String... settings) {
        return List.of(settings).stream()
                .flatMap(setting -> List.of("--conf", setting).stream())
                .toList();
    }

    private static Path unpack() {
        Path folder = Build.WORK.resolve("unpacked");
        Child.start(Build.WORK, Map.of(), "mkdir", folder).succeeds();
        Child.start(folder, Map.of(), "tar", "-xf", Build.ARCHIVE).succeeds();
        return folder.resolve("starmesh-" + Build.VERSION);
    }
}
