package org.starmesh.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.Writer;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The three steps of a job in cluster mode, in one process. */
class SubmissionTest {
    private static final String TORUS = "../sample-data/torus.ply";

    private static final String SPEED = "../deploy/speed.options";
    private static final List<String> PREPARE = List.of("prepare", "cluster", SPEED);

    private final StringWriter out = new StringWriter();
    private final StringWriter err = new StringWriter();

    @TempDir
    Path folder;

    @Test
    void theDriversStatusAndMessagesComeBackAndLeaveNoFile() {
        String mesh = folder.resolve("a mesh.ply").toString();
        assertThat(submit("mesh", TORUS, mesh, "--max-edge", "0.06", "--max-hole", "0", "--require", "closed"))
                .isEqualTo(3);
        assertThat(err.toString()).contains("was not published");
        assertThat(submit("mesh", TORUS, mesh)).isZero();
        assertThat(out.toString()).contains(mesh, "faces");
        assertThat(submit("mesh", TORUS, mesh)).isEqualTo(2);
        assertThat(err.toString()).contains("exists already");
        assertThat(folder.toFile().list()).containsExactly("a mesh.ply");
    }

    @Test
    void aDriverThatLeavesNoStatusHasFailed() {
        String[] job = {"generate", "knot", "100", folder.resolve("points.ply").toString()};
        assertThat(step(List.of("collect", prepare(job)), job)).isEqualTo(1);
        assertThat(err.toString()).contains("left no status", folder.toString());
    }

    @Test
    void aWrongCallIsRefusedBeforeItReachesTheCluster() {
        assertThat(step(PREPARE, "mesh", "--no-such-flag")).isEqualTo(2);
        assertThat(step(PREPARE, "mesh", TORUS, folder + "/absent/mesh.ply")).isEqualTo(2);
        assertThat(out.toString()).isEmpty();
    }

    @Test
    void theLaunchersJavaOptionsGiveWayToThoseOfTheUserAndTheCluster() throws IOException {
        SpeedOptions speed = SpeedOptions.read(Path.of(SPEED));
        String own = "-XX:LoopMaxUnroll=8 -Dname=\"a  b\" -XX:CompileCommand=exclude,a.B::c";
        Map<String, String> settings = Map.of(
                "spark.executor.extraJavaOptions",
                own,
                "spark.executor.defaultJavaOptions",
                "-XX:+UseG1GC -XX:-UseTransparentHugePages");
        assertThat(speed.extraOptions("executor", settings, List.of()))
                .endsWith(" " + own)
                .contains("-XX:LoopOptsCount=5", "MaxNodeLimit")
                .doesNotContain("GC", "HugePages", "LoopMaxUnroll=2");
        assertThat(speed.extraOptions("driver", settings, List.of())).isEqualTo(String.join(" ", speed.options()));
        assertThat(speed.extraOptions("driver", settings, List.of("-XX:+UseZGC")))
                .doesNotContain("GC");
    }

    private int submit(String... job) {
        String url = prepare(job);
        PrintWriter remote = new PrintWriter(Writer.nullWriter());
        StatusFile.runAndRecord(url, remote, remote, job);
        return step(List.of("collect", url), job);
    }

    private String prepare(String... job) {
        assertThat(step(PREPARE, job)).as(err::toString).isZero();
        String start = Submission.MARK + StatusFile.SETTING + "=";
        return out.toString()
                .lines()
                .filter(line -> line.startsWith(start))
                .findFirst()
                .orElseThrow()
                .substring(start.length());
    }

    private int step(List<String> words, String... job) {
        out.getBuffer().setLength(0);
        err.getBuffer().setLength(0);
        return Submission.run(
                new PrintWriter(out, true),
                new PrintWriter(out, true),
                new PrintWriter(err, true),
                Stream.concat(words.stream(), Stream.of(job)).toArray(String[]::new));
    }
}
