package org.starmesh.internal.pipeline.tiles;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.TestInstance.Lifecycle;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.starmesh.internal.base.points.PointSchema;
import org.starmesh.internal.flow.CachedShards;
import org.starmesh.internal.flow.LocalShards;
import org.starmesh.internal.flow.WatchedShards;
import org.starmesh.internal.kernel.clustering.BlockClusters;
import org.starmesh.internal.kernel.clustering.Cluster;
import org.starmesh.internal.kernel.clustering.Moments;
import org.starmesh.internal.kernel.shapes.Shape;
import org.starmesh.internal.pipeline.model.JobOptions;
import org.starmesh.internal.pipeline.reduce.Reduction;
import org.starmesh.internal.pipeline.reduce.Whole;

@TestInstance(Lifecycle.PER_CLASS)
class TileMergerTest {
    private static final int PER_TASK = 1000;
    private static final double ERROR = 1e-4;

    /** A cluster for each face of a torus, by block. */
    private final List<List<Cluster>> faces = faces();

    private final AtomicInteger largestInbox = new AtomicInteger();

    @ParameterizedTest
    @ValueSource(ints = {100, 700, 5000, 10_000})
    void boundedTasksMeetACountWithTilesAsFlatAsThoseOfOneTask(int count) {
        List<Cluster> bounded = merge(Double.POSITIVE_INFINITY, count, PER_TASK);
        assertThat(largestInbox.get()).isLessThanOrEqualTo(mostPerTask());
        assertThat(bounded).hasSize(count);
        assertThat(deviation(bounded))
                .isLessThan(1.1 * deviation(merge(Double.POSITIVE_INFINITY, count, Integer.MAX_VALUE)));
    }

    @Test
    void boundedTasksMergeAWholePartIntoOneTile() {
        assertThat(merge(Double.POSITIVE_INFINITY, 1, PER_TASK)).hasSize(1);
        assertThat(largestInbox.get()).isLessThanOrEqualTo(mostPerTask());
    }

    @Test
    void boundedTasksMergeAsFarAsOneTask() {
        List<Cluster> bounded = merge(10 * ERROR, 0, PER_TASK);
        assertThat(largestInbox.get()).isLessThanOrEqualTo(mostPerTask());
        assertThat(bounded.size())
                .isGreaterThan(PER_TASK)
                .isCloseTo(merge(10 * ERROR, 0, Integer.MAX_VALUE).size(), withinPercentage(3));
    }

    /** A block is never split, and the ranges of the table are planned from a sample. */
    private int mostPerTask() {
        return faces.stream().mapToInt(List::size).reduce(3 * PER_TASK / 2, Math::max);
    }

    private List<Cluster> merge(double limit, int fewest, int perTask) {
        List<Integer> sizes = faces.stream().map(List::size).toList();
        largestInbox.set(0);
        CachedShards cache = new CachedShards();
        TileTable table = TileMerger.merge(
                new WatchedShards<>(
                        new LocalShards<>(faces),
                        inbox -> largestInbox.accumulateAndGet(inbox.messages().size(), Math::max),
                        values -> {}),
                sizes,
                limit,
                fewest,
                perTask,
                cache);
        List<Cluster> tiles = table.ranges().collect().stream()
                .flatMap(range -> range.tiles().stream())
                .toList();
        assertThat(cache.all()).containsExactly(table.ranges());
        assertThat(tiles.stream().map(tile -> -tile.moments().area())).isSorted();
        assertThat(tiles.stream()
                        .flatMapToLong(tile -> Arrays.stream(tile.members()))
                        .sorted()
                        .toArray())
                .isEqualTo(faces.stream()
                        .flatMap(List::stream)
                        .mapToLong(Cluster::id)
                        .toArray());
        return tiles;
    }

    /** The root of the summed squares of the points' distances from their planes. */
    private static double deviation(List<Cluster> tiles) {
        double squares = 0;
        for (Cluster tile : tiles) {
            Moments moments = tile.moments();
            squares += moments.weight() * Math.pow(moments.distance(moments.mean(), moments.normal()), 2);
        }
        return Math.sqrt(squares);
    }

    private static List<List<Cluster>> faces() {
        JobOptions options = JobOptions.DEFAULTS;
        Reduction reduction = Reduction.start(
                Whole.full(Shape.TORUS.points(0, 6000), PointSchema.bare(false), options), options, 150);
        reduction.toError(ERROR, 0);
        return reduction
                .blocks()
                .map(block -> BlockClusters.of(block, 0, 1).clusters())
                .collect();
    }
}
