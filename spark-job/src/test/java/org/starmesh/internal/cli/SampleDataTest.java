package org.starmesh.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SampleDataTest {
    private static final Path SAMPLES = Path.of("..", "sample-data");

    /** Compared as binary PLY, since compressed bytes and printed digits may change with a library or the JDK. */
    @Test
    void eachSampleHoldsThePointsThatItsCommandMakes(@TempDir Path folder) throws IOException {
        Matcher command = Pattern.compile("generate (\\w+) (\\d+) sample-data/([\\w.]+)")
                .matcher(Files.readString(SAMPLES.resolve("README.md")));
        List<String> names = new ArrayList<>(List.of("README.md"));
        while (command.find()) {
            Path made = folder.resolve(command.group(3) + ".made.ply");
            Path kept = folder.resolve(command.group(3) + ".kept.ply");
            Call.of("generate", command.group(1), command.group(2), made).succeeds();
            Call.of("convert", SAMPLES.resolve(command.group(3)), kept).succeeds();
            assertThat(kept).hasSameBinaryContentAs(made);
            names.add(command.group(3));
        }
        assertThat(SAMPLES.toFile().list()).containsExactlyInAnyOrderElementsOf(names);
    }
}
