package org.starmesh.internal.pipeline.grid;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.starmesh.internal.base.geometry.Vec;
import org.starmesh.internal.base.points.PointBlock;
import org.starmesh.internal.base.points.PointSchema;
import org.starmesh.internal.flow.LocalShards;
import org.starmesh.internal.flow.Memo;
import org.starmesh.internal.flow.Shards;
import org.starmesh.internal.kernel.shapes.Shape;
import org.starmesh.internal.pipeline.model.JobContext;
import org.starmesh.internal.pipeline.model.JobOptions;
import org.starmesh.internal.pipeline.scatter.Scatter;
import org.starmesh.internal.pipeline.survey.Survey;

class SteadyGridTest {
    private static final int SAMPLE = 12_000;
    private static final int MOST = 100;

    @ParameterizedTest
    @EnumSource
    void cellsAreWellFilledAndHoldThePointsWithinTheirBounds(Shape shape) {
        PointBlock sample = shape.points(1, SAMPLE);
        Grid grid = new Grid(sample, MOST);
        int[] cells = grid.cellsOf(sample);
        int[] sizes = new int[grid.cells()];
        int outside = 0;
        for (int point = 0; point < SAMPLE; point++) {
            sizes[cells[point]]++;
            double[] bounds = grid.box(cells[point]).toArray();
            for (int axis = 0; axis < 3; axis++) {
                double value = sample.axis(axis)[point];
                outside += value >= bounds[axis] && value < bounds[axis + 3] ? 0 : 1;
            }
        }
        assertThat(outside).isZero();
        assertThat(Arrays.stream(sizes).min().orElseThrow()).isGreaterThanOrEqualTo(MOST / 3);
        assertThat(Arrays.stream(sizes).max().orElseThrow()).isLessThanOrEqualTo(MOST);
        assertThat(Arrays.stream(sizes).average().orElseThrow()).isGreaterThan(0.7 * MOST);
    }

    @ParameterizedTest
    @EnumSource
    void removingOnePercentInOnePlaceMostlyMovesAFewCells(Shape shape) {
        PointBlock sample = shape.points(2, SAMPLE);
        Set<List<Double>> before = boxes(new Grid(sample, MOST));
        int[] moved = IntStream.range(0, 9)
                .map(place -> {
                    double[] distances = IntStream.range(0, SAMPLE)
                            .mapToDouble(
                                    point -> Vec.between(sample, place, point).squared())
                            .toArray();
                    double border = Arrays.stream(distances).sorted().toArray()[SAMPLE / 100];
                    PointBlock rest = sample.select(IntStream.range(0, SAMPLE)
                            .filter(point -> distances[point] >= border)
                            .toArray());
                    return (int) boxes(new Grid(rest, MOST)).stream()
                            .filter(box -> !before.contains(box))
                            .count();
                })
                .sorted()
                .toArray();
        assertThat(moved[moved.length / 2]).isLessThan(before.size() / 15);
    }

    @Test
    void duplicatesDoNotShowInTheCells() {
        PointBlock points = Shape.SPHERE.points(3, 950);
        Shards<PointBlock> twice = new LocalShards<>(List.of(points, points));
        JobContext job = new JobContext(PointSchema.bare(true), JobOptions.DEFAULTS.withCellPoints(1000), Memo.NONE);
        assertThat(Scatter.run(twice, Survey.run(twice, 1000, job.cache()), job)
                        .points()
                        .map(PointBlock::size)
                        .collect())
                .containsExactly(950);
    }

    private static Set<List<Double>> boxes(Grid grid) {
        return IntStream.range(0, grid.cells())
                .mapToObj(
                        cell -> Arrays.stream(grid.box(cell).toArray()).boxed().toList())
                .collect(Collectors.toSet());
    }
}
