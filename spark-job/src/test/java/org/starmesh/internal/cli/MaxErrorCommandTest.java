package org.starmesh.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MaxErrorCommandTest {
    @TempDir
    Path folder;

    @Test
    void theBytesAreTheSameInOneProcessAndInCellsOnSpark() {
        Path points = folder.resolve("points.ply");
        Path one = folder.resolve("one.ply");
        Path many = folder.resolve("many.ply");
        Call.of("generate", "torus", 4000, points).succeeds();
        Call call = Call.of("mesh", points, one, "--max-error", 0.03).succeeds();
        assertThat(call.out()).containsPattern(" \\d{3} used, .* simplified").contains("1 part, 0 holes, genus 1");
        assertThat(call.err()).contains("reduce").doesNotContain("warning");
        Call.of("mesh", points, many, "--max-error", 0.03, "--cell-points", 2000)
                .succeeds();
        assertThat(many).hasSameBinaryContentAs(one);
    }

    @Test
    void warnsOfPointsBeyondTheError() {
        Path points = folder.resolve("points.ply");
        Call.of("generate", "sphere", 2000, points).succeeds();
        Call call = Call.of("mesh", points, folder.resolve("mesh.ply"), "--max-error", 0.001, "--max-edge", 0.13);
        assertThat(call.succeeds().err()).contains("--max-error does not hold for", "unreached");
    }
}
