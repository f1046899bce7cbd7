package org.starmesh.internal.saved;

import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.UUID;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import java.util.zip.ZipFile;
import org.starmesh.internal.job.Mesher;
import org.starmesh.internal.memo.Key;

/** Tells one build of the geometry from another, which the version does not do between releases. */
final class Build {
    private static final String OWN = "org/starmesh/";

    private Build() {}

    /** A digest of the classes that lie with the mesher. If they cannot be read, no two runs get the same. */
    static String digest() {
        try {
            Path source = Path.of(Mesher.class
                    .getProtectionDomain()
                    .getCodeSource()
                    .getLocation()
                    .toURI());
            Key key = new Key("build");
            if (Files.isDirectory(source)) {
                addFolder(source.resolve(OWN), key);
            } else {
                try (ZipFile jar = new ZipFile(source.toFile())) {
                    jar.stream()
                            .filter(entry -> entry.getName().startsWith(OWN))
                            .forEach(entry -> key.add(entry.getCrc()));
                }
            }
            return key.text();
        } catch (IOException | URISyntaxException | RuntimeException unknown) {
            return UUID.randomUUID().toString();
        }
    }

    private static void addFolder(Path folder, Key key) throws IOException {
        try (Stream<Path> files = Files.walk(folder)) {
            for (Path file : files.filter(Files::isRegularFile).sorted().toList()) {
                CRC32 sum = new CRC32();
                sum.update(Files.readAllBytes(file));
                key.add(sum.getValue());
            }
        }
    }
}
