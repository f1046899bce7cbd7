package org.starmesh;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The program that docs/api.md shows. */
public final class DocsExample {
    public static final String NAME = "MeshExample";

    private DocsExample() {}

    /** Makes it a source file in this folder. */
    public static Path writeTo(Path folder) throws IOException {
        Matcher code = Pattern.compile("(?s)```java\n(.*?)```").matcher(Files.readString(Path.of("../docs/api.md")));
        assertThat(code.find()).isTrue();
        return Files.writeString(Files.createDirectories(folder).resolve(NAME + ".java"), code.group(1));
    }
}
