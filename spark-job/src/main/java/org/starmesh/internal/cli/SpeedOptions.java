package org.starmesh.internal.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The Java options of {@code deploy/speed.options}, which give way to those of the user and of the cluster. */
record SpeedOptions(List<String> options) {
    /** Java refuses to start with two collectors. */
    private static final Pattern COLLECTOR = Pattern.compile("Use(Serial|Parallel|G1|Z|Shenandoah|Epsilon)GC");

    private static final Pattern FLAG = Pattern.compile("-XX:[+-]?(\\w+)");

    /** Flags that add to earlier ones of their name, or that all agree on. */
    private static final Set<String> REPEATABLE = Set.of("CompileCommand", "IgnoreUnrecognizedVMOptions");

    static SpeedOptions read(Path file) throws IOException {
        return new SpeedOptions(Files.readAllLines(file).stream()
                .filter(line -> line.startsWith("-"))
                .toList());
    }

    /**
     * The value of {@code spark.ROLE.extraJavaOptions}, on one line: those of these options that nothing else sets, and then the
     * user's.
     *
     * @param settings Spark's
     * @param inherited options that the process gets in some other way
     */
    String extraOptions(String role, Map<String, String> settings, List<String> inherited) {
        String extra = settings.getOrDefault("spark." + role + ".extraJavaOptions", "");
        String defaults = settings.getOrDefault("spark." + role + ".defaultJavaOptions", "");
        Set<String> taken = Stream.concat(Stream.of(extra, defaults), inherited.stream())
                .flatMap(SpeedOptions::subjects)
                .collect(Collectors.toSet());
        String free = options.stream()
                .filter(option -> subjects(option).noneMatch(taken::contains))
                .collect(Collectors.joining(" "));
        return (free + " " + extra.replaceAll("\\R", " ")).strip();
    }

    private static Stream<String> subjects(String options) {
        return FLAG.matcher(options)
                .results()
                .map(flag -> COLLECTOR.matcher(flag.group(1)).replaceAll("collector"))
                .filter(name -> !REPEATABLE.contains(name));
    }
}
