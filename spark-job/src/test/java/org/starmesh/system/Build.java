package org.starmesh.system;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/** What the build that runs these tests has made, and its Maven. */
final class Build {
    /** The tag of the tests that only the profile of this name runs. */
    static final String LAKE = "lake";

    static final String VERSION = System.getProperty("starmesh.version");
    static final Path REPOSITORY = Path.of(System.getProperty("starmesh.repository"));
    static final Path CHECKOUT = Path.of("").toAbsolutePath().getParent();
    static final Path PROJECTS = CHECKOUT.resolve("spark-job/src/test/projects");
    static final Path TEST_CLASSES = CHECKOUT.resolve("spark-job/target/test-classes");
    static final Path ARCHIVE = CHECKOUT.resolve("spark-job/target/starmesh-" + VERSION + "-bin.tar");
    static final Path JAVA = Path.of(System.getProperty("java.home"), "bin", "java");

    /** Left in place, with the output of every process, for a look after a failure. */
    static final Path WORK = freshFolder();

    private Build() {}

    static Child maven(Path project, Path repository, Object... args) {
        return Child.start(project, Map.of(), "mvn", "-B", "-q", "-Dmaven.repo.local=" + repository, List.of(args))
                .succeeds();
    }

    /** Runs a class of the tests in a process of its own. */
    static Child java(Path folder, String classpath, List<String> options, Class<?> main, Object... args) {
        return Child.start(
                folder,
                Map.of("SPARK_LOCAL_IP", "127.0.0.1"),
                List.of(
                        JAVA,
                        "@" + CHECKOUT.resolve("deploy/jvm.options"),
                        "-XX:TieredStopAtLevel=1",
                        "-XX:+UseSerialGC"),
                List.of("-Xmx2g", "-cp", classpath),
                options,
                main.getName(),
                List.of(args));
    }

    /** One of the sets of jars that {@code projects/jars} names. */
    static List<Path> jars(String profile) throws IOException {
        Path list = WORK.resolve(profile + ".classpath");
        maven(
                PROJECTS.resolve("jars"),
                REPOSITORY,
                "-P" + profile,
                "dependency:build-classpath",
                "-Dmdep.outputFile=" + list);
        return Arrays.stream(Files.readString(list).split(File.pathSeparator))
                .map(Path::of)
                .toList();
    }

    private static Path freshFolder() {
        Path folder = CHECKOUT.resolve("spark-job/target/slow-tests");
        try {
            new ProcessBuilder("rm", "-rf", folder.toString()).start().onExit().join();
            return Files.createDirectories(folder);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
