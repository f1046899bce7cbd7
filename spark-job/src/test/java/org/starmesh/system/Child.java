package org.starmesh.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A process that a test has started. Closing it kills it, with all that it started in turn. */
final class Child implements AutoCloseable {
    /** Only a hang takes this long, however busy the machine is. */
    private Duration patience = Duration.ofMinutes(6);

    private final List<String> command;
    private final Process process;
    private final Path out;
    private final Path err;

    private Child(Path folder, Map<String, String> environment, List<String> command) throws IOException {
        this.command = command;
        Path logs = Files.createDirectories(Build.WORK.resolve("logs"));
        out = Files.createTempFile(logs, "child-", ".out");
        err = Path.of(out + ".err");
        ProcessBuilder builder = new ProcessBuilder(command)
                .directory(folder.toFile())
                .redirectOutput(out.toFile())
                .redirectError(err.toFile());
        // Nothing of the developer's own clusters and accounts may reach a test.
        builder.environment().keySet().removeIf(name -> name.matches("(AWS|SPARK|HADOOP|YARN|STARMESH)_.*"));
        builder.environment().put("AWS_EC2_METADATA_DISABLED", "true");
        builder.environment().putAll(environment);
        process = builder.start();
        process.getOutputStream().close();
    }

    /** The words of the command may be paths or numbers, or lists of words. */
    static Child start(Path folder, Map<String, String> environment, Object... command) {
        try {
            return new Child(folder, environment, words(List.of(command)));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static List<String> words(Object word) {
        return word instanceof List<?> many
                ? many.stream().flatMap(each -> words(each).stream()).toList()
                : List.of(word.toString());
    }

    /** For a process that does more than one job. */
    Child allow(Duration time) {
        patience = time;
        return this;
    }

    long pid() {
        return process.pid();
    }

    boolean isAlive() {
        return process.isAlive();
    }

    String out() {
        return read(out);
    }

    String err() {
        return read(err);
    }

    Child endsWith(int status) {
        try (Child self = this) {
            await(() -> !process.isAlive());
            assertThat(process.exitValue()).as(self::toString).isEqualTo(status);
        }
        return this;
    }

    Child succeeds() {
        return endsWith(0);
    }

    /** Waits until the process has printed this, and gives the first group. */
    String awaitText(String regex) {
        Pattern pattern = Pattern.compile(regex);
        await(() -> pattern.matcher(out() + err()).find());
        Matcher found = pattern.matcher(out() + err());
        assertThat(found.find()).isTrue();
        return found.group(1);
    }

    /** Fails if the process ends first. */
    void await(BooleanSupplier condition) {
        Instant limit = Instant.now().plus(patience);
        while (true) {
            boolean hope = process.isAlive() && Instant.now().isBefore(limit);
            if (condition.getAsBoolean()) {
                return;
            }
            assertThat(hope).as(() -> "waited in vain for " + this).isTrue();
            LockSupport.parkNanos(Duration.ofMillis(50).toNanos());
        }
    }

    @Override
    public void close() {
        List<ProcessHandle> descendants = process.descendants().toList();
        process.destroyForcibly().onExit().join();
        descendants.forEach(ProcessHandle::destroyForcibly);
    }

    @Override
    public String toString() {
        String printed = out() + err();
        return String.join(" ", command) + "\n" + printed.substring(Math.max(0, printed.length() - 6000));
    }

    private static String read(Path file) {
        try {
            return new String(Files.readAllBytes(file), UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
