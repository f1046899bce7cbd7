package org.starmesh.internal.pipeline.preview;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.starmesh.internal.base.points.PointBlock;
import org.starmesh.internal.flow.LocalShards;
import org.starmesh.internal.kernel.check.MeshCheck;
import org.starmesh.internal.kernel.shapes.Shape;
import org.starmesh.internal.pipeline.Mesher;
import org.starmesh.internal.pipeline.model.JobOptions;
import org.starmesh.internal.pipeline.model.MeshFragment;
import org.starmesh.internal.pipeline.model.Meshed;

class PreviewTest {
    @Test
    void aMeshThatFitsIsShownWholeAcrossItsCells() {
        Meshed mesh = mesh(Shape.TORUS);
        MeshFragment preview = Preview.of(mesh.summary(), mesh.parts(), 1_000_000);
        MeshCheck check = MeshCheck.of(preview.vertices(), preview.corners());
        assertThat(List.of(check.vertices(), check.faces(), check.holes()))
                .map(Integer::longValue)
                .containsExactly(
                        mesh.summary().vertices(),
                        mesh.summary().faces(),
                        mesh.summary().holes());
        assertThat(check.valid()).isTrue();
    }

    @Test
    void aReducedMeshFillsItsBudgetAndHasNoCracksBetweenCells() {
        Meshed mesh = mesh(Shape.SPHERE);
        MeshFragment preview = Preview.of(mesh.summary(), mesh.parts(), 30_000);
        assertThat(15 * preview.vertices().size() + 12 * preview.faces()).isBetween(10_000, 30_000);
        MeshCheck check = MeshCheck.of(preview.vertices(), preview.corners());
        assertThat(check.parts()).isEqualTo(1);
        assertThat(check.volume()).isCloseTo(4 * Math.PI / 3, withinPercentage(5));
    }

    @Test
    void coloursAndMapCoordinatesSurvive() {
        Meshed mesh = mesh(Shape.TERRAIN);
        MeshFragment whole = Preview.of(mesh.summary(), mesh.parts(), 1_000_000);
        MeshFragment reduced = Preview.of(mesh.summary(), mesh.parts(), 60_000);
        assertThat(MeshCheck.area(reduced.vertices(), reduced.corners()))
                .isCloseTo(MeshCheck.area(whole.vertices(), whole.corners()), withinPercentage(10));
        for (int channel = 0; channel < 3; channel++) {
            assertThat(mean(reduced, channel)).isPositive().isCloseTo(mean(whole, channel), withinPercentage(5));
        }
    }

    @Test
    void aMeshThatFitsKeepsEveryColourExactly() {
        Meshed mesh = mesh(Shape.TERRAIN);
        PointBlock shown = Preview.of(mesh.summary(), mesh.parts(), 1_000_000).vertices();
        int green = mesh.summary().schema().offset("green");
        assertThat(greens(shown, 1).sorted().toArray())
                .isEqualTo(mesh.parts().collect().stream()
                        .flatMapToInt(part -> greens(part.vertices(), green))
                        .sorted()
                        .toArray());
    }

    private static IntStream greens(PointBlock points, int offset) {
        return IntStream.range(0, points.size()).map(point -> points.rows().get(point * points.stride() + offset));
    }

    private static double mean(MeshFragment mesh, int channel) {
        return IntStream.range(0, mesh.vertices().size())
                .map(vertex -> Byte.toUnsignedInt(mesh.vertices().rows().get(3 * vertex + channel)))
                .average()
                .orElseThrow();
    }

    private static Meshed mesh(Shape shape) {
        return Mesher.run(
                new LocalShards<>(List.of(shape.points(0, 6000))),
                shape.schema(),
                JobOptions.DEFAULTS.withCellPoints(1500),
                stage -> {});
    }
}
