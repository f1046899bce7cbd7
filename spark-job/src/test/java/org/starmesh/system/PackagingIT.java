package org.starmesh.system;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.starmesh.DocsExample;

/** The three ways to get Starmesh: the archive, a clone, and the installed artifact. */
class PackagingIT {
    private static final String SAMPLE = "sample-data/knot.parquet";

    @TempDir
    Path folder;

    @Test
    void theJarHoldsNoClassUnderAnotherProjectsName() throws IOException {
        try (ZipFile jar =
                new ZipFile(Installed.HOME.resolve("lib/starmesh.jar").toFile())) {
            assertThat(jar.stream().map(ZipEntry::getName).filter(name -> name.endsWith(".class")))
                    .isNotEmpty()
                    .allMatch(name -> name.startsWith("org/starmesh/"));
        }
    }

    /** A lambda that names its types in this way cannot be deserialized, so its task fails on Spark. */
    @Test
    void noClassOfOursNamesARelocatedClassByItsOldName() throws IOException {
        Pattern foreignType = Pattern.compile("L(?!org/starmesh/)((?:\\w+/)+[\\w$]+);");
        String shaded = "org/starmesh/shaded";
        try (ZipFile jar =
                new ZipFile(Installed.HOME.resolve("lib/starmesh.jar").toFile())) {
            Map<Boolean, List<String>> classes = jar.stream()
                    .map(ZipEntry::getName)
                    .filter(name -> name.endsWith(".class"))
                    .collect(Collectors.partitioningBy(name -> name.startsWith(shaded)));
            // Relocation replaces the start of a name, and keeps the rest.
            List<String> endings = classes.get(true).stream()
                    .map(name -> name.substring(shaded.length()))
                    .toList();
            assertThat(endings).contains("/fastutil/ints/IntArrayList.class");
            Set<String> named = new HashSet<>();
            for (String name : classes.get(false)) {
                byte[] bytes = jar.getInputStream(jar.getEntry(name)).readAllBytes();
                foreignType
                        .matcher(new String(bytes, StandardCharsets.ISO_8859_1))
                        .results()
                        .forEach(type -> named.add("/" + type.group(1) + ".class"));
            }
            assertThat(named).contains("/java/util/List.class").noneMatch(type -> endings.stream()
                    .anyMatch(type::endsWith));
        }
    }

    /** The unit tests run these on Spark too, but from classes that were neither relocated nor minimized. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                "tiles --count=24 --levels=2",
                "mesh --method=terrain --max-edge=0.5",
                "mesh --method=convection --simplify=0.98"
            })
    void thePackagedJarGivesTheSameBytesOnSpark(String call) {
        List<String> words = List.of(call.split(" "));
        Installed.starmesh(folder, Map.of(), words, Installed.POINTS, "alone.ply")
                .succeeds();
        Installed.starmesh(folder, Map.of(), words, Installed.POINTS, "spark.ply", "--master", "local[2]")
                .succeeds();
        assertThat(folder.resolve("spark.ply")).hasSameBinaryContentAs(folder.resolve("alone.ply"));
    }

    @Test
    void theJarAndTheArchiveHoldTheNoticeAndEveryLicenceThatItNames() throws IOException {
        List<String> licences = Pattern.compile("[\\w.-]+\\.txt")
                .matcher(Files.readString(Build.CHECKOUT.resolve("NOTICE")))
                .results()
                .map(name -> "licenses/" + name.group())
                .toList();
        assertThat(licences).contains("licenses/LGPL-2.1.txt");
        try (ZipFile jar =
                new ZipFile(Installed.HOME.resolve("lib/starmesh.jar").toFile())) {
            for (String name : Stream.concat(Stream.of("LICENSE", "NOTICE"), licences.stream())
                    .toList()) {
                byte[] text = Files.readAllBytes(Build.CHECKOUT.resolve(name));
                assertThat(Installed.HOME.resolve(name)).hasBinaryContent(text);
                // In the jar, the bundled libraries' own LICENSE and NOTICE follow ours.
                assertThat(jar.getInputStream(jar.getEntry("META-INF/" + name)).readAllBytes())
                        .startsWith(text);
            }
        }
    }

    @Test
    void theArchiveRunsThroughALinkWithoutMavenAndSkipsSparkForOneCell() throws IOException {
        Path link = Files.createSymbolicLink(folder.resolve("starmesh"), Installed.LAUNCHER);
        Path tools = Files.createDirectory(folder.resolve("tools"));
        Files.writeString(tools.resolve("mvn"), "#!/bin/sh\nexit 1\n").toFile().setExecutable(true);
        Map<String, String> environment = Map.of(
                "PATH",
                tools + ":" + System.getenv("PATH"),
                "STARMESH_JAVA_OPTS",
                "-Xlog:class+load:file=classes.log -Xshare:on");
        Child.start(folder, environment, link, "mesh", Installed.POINTS, "alone.ply")
                .succeeds();
        assertThat(Files.readAllLines(folder.resolve("classes.log")).stream()
                        .filter(line -> line.matches(".*\\.(Mesher|SparkEnv) source.*")))
                .singleElement()
                .asString()
                .contains("Mesher source: shared objects file");
        Installed.starmesh(folder, Map.of(), "mesh", Installed.POINTS, "spark.ply", "--master", "local[2]")
                .succeeds();
        assertThat(folder.resolve("alone.ply")).hasSameBinaryContentAs(folder.resolve("spark.ply"));
    }

    @Test
    void theLauncherRefusesAHeapThatIsNoSize() {
        assertThat(Installed.starmesh(folder, Map.of("STARMESH_HEAP", "plenty"), "--version")
                        .endsWith(2)
                        .err())
                .contains("STARMESH_HEAP");
    }

    @Test
    void aCloneBuildsOnFirstUseAndAnOutsideProjectCanDependOnIt() throws IOException {
        Path clone = folder.resolve("a clone");
        Child.start(folder, Map.of(), "git", "clone", "--quiet", Build.CHECKOUT, clone)
                .succeeds();
        Map<String, String> plain = Map.of("STARMESH_CDS", "off", "STARMESH_JAVA_OPTS", Installed.QUICK_JVM);
        Path launcher = clone.resolve("deploy/starmesh");
        assertThat(Child.start(clone, plain, launcher, "mesh", SAMPLE, "knot.ply")
                        .succeeds()
                        .err())
                .contains("building");
        assertThat(Child.start(clone, plain, launcher, "--version").succeeds().err())
                .isEmpty();

        Path repository = repositoryWithoutStarmesh();
        Build.maven(clone, repository, "-Dquick", "-Dmaven.test.skip", "-Plauncher", "install");
        Path outside = folder.resolve("outside");
        DocsExample.writeTo(outside.resolve("src/main/java"));
        Files.copy(Build.PROJECTS.resolve("outside/pom.xml"), outside.resolve("pom.xml"));
        Build.maven(
                outside,
                repository,
                List.of("-Dstarmesh.version=" + Build.VERSION, "-Dmdep.outputFile=classpath"),
                List.of("compile", "dependency:build-classpath"));
        Child.start(
                        outside,
                        Map.of("SPARK_LOCAL_IP", "127.0.0.1"),
                        List.of(Build.JAVA, "@" + clone.resolve("deploy/jvm.options"), Installed.QUICK_JVM),
                        List.of("-Dspark.master=local[2]", "-Dspark.ui.enabled=false"),
                        List.of("-cp", "target/classes:" + Files.readString(outside.resolve("classpath"))),
                        List.of(DocsExample.NAME, clone.resolve(SAMPLE), "knot.ply"))
                .succeeds();
        assertThat(outside.resolve("knot.ply")).hasSameBinaryContentAs(clone.resolve("knot.ply"));
    }

    /** Links to all that the developer's repository has fetched, so that installing leaves no trace there. */
    private Path repositoryWithoutStarmesh() throws IOException {
        Path repository = folder.resolve("repository");
        linkEntries(Build.REPOSITORY, repository, "org");
        linkEntries(Build.REPOSITORY.resolve("org"), repository.resolve("org"), "starmesh");
        return repository;
    }

    private static void linkEntries(Path from, Path to, String but) throws IOException {
        Files.createDirectories(to);
        try (Stream<Path> entries = Files.list(from)) {
            for (Path entry : entries.filter(path -> !path.endsWith(but)).toList()) {
                Files.createSymbolicLink(to.resolve(entry.getFileName()), entry);
            }
        }
    }
}
