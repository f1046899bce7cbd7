package org.starmesh.internal.pipeline.grid;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.starmesh.internal.base.geometry.Box;
import org.starmesh.internal.base.points.PointBlock;
import org.starmesh.internal.flow.LocalShards;
import org.starmesh.internal.kernel.shapes.Shape;

class SampleTest {
    private static final int POINTS = 40_000;
    private static final int MOST = 50;
    private static final PointBlock TORUS = Shape.TORUS.points(1, POINTS);

    private static Sample sample(int limit, PointBlock... blocks) {
        long size = Arrays.stream(blocks).mapToLong(PointBlock::size).sum();
        return Sample.of(new LocalShards<>(List.of(blocks)), size, 1, limit);
    }

    private static List<Box> boxes(Sample sample) {
        Grid grid = sample.grid(MOST, false, Grid::new);
        return IntStream.range(0, grid.cells()).mapToObj(grid::box).toList();
    }

    @ParameterizedTest
    @ValueSource(ints = {300, 2000, 30_000})
    void theDriverHoldsABoundedShareAndTheCellsAreStillWellFilled(int limit) {
        Sample sample = sample(limit, TORUS);
        assertThat(sample.held().size()).isBetween(limit / 3, limit);
        Grid grid = sample.grid(MOST, false, Grid::new);
        int[] sizes = new int[grid.cells()];
        Arrays.stream(grid.cellsOf(TORUS)).forEach(cell -> sizes[cell]++);
        assertThat(Arrays.stream(sizes).max().orElseThrow()).isLessThanOrEqualTo(MOST);
        assertThat(Arrays.stream(sizes).average().orElseThrow()).isGreaterThan(0.7 * MOST);
    }

    @Test
    void neitherDuplicatesNorTheOrderShowInTheGrid() {
        PointBlock reversed =
                TORUS.select(IntStream.range(0, POINTS).map(i -> POINTS - 1 - i).toArray());
        assertThat(boxes(sample(2000, reversed, TORUS, reversed, TORUS, TORUS))).isEqualTo(boxes(sample(2000, TORUS)));
    }

    @Test
    void inPlanNoCutSeparatesThePointsOfAStack() {
        Grid grid = sample(2000, Shape.CUBE.points(1, POINTS)).grid(MOST, true, Grid::new);
        assertThat(IntStream.range(0, grid.cells()).mapToObj(grid::box))
                .hasSizeGreaterThan(100)
                .allMatch(box -> Double.isInfinite(box.low(2)) && Double.isInfinite(box.high(2)));
    }
}
