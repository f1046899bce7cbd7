package org.starmesh.internal.pipeline.survey;

import java.io.Serializable;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.starmesh.internal.base.points.LeftOut;
import org.starmesh.internal.base.points.NoDataHeights;
import org.starmesh.internal.base.points.PointBlock;
import org.starmesh.internal.flow.CachedShards;
import org.starmesh.internal.flow.Shards;
import org.starmesh.internal.pipeline.grid.Sample;
import org.starmesh.internal.pipeline.model.PointCounts;

/**
 * What one pass over a cloud finds. Nothing in it but the sample's order depends on the order of the rows.
 *
 * @param points all points
 * @param notFinite those with a coordinate that is infinite or not a number, by the reason that they are marked with
 * @param tooFar those with a coordinate beyond {@link #MAX_COORDINATE}
 * @param sample distinct points, about {@link #SAMPLES} for each full cell
 * @param noData the heights that stand for no data; their points are still among the usable ones
 */
public record Survey(long points, Map<LeftOut, Long> notFinite, long tooFar, Sample sample, NoDataHeights noData) {
    /** The predicates multiply up to five lengths, which must not overflow. */
    static final double MAX_COORDINATE = 1e60;

    /** Sample points for each full cell. They give a cell's size to about 4%. */
    public static final int SAMPLES = 512;

    private record BlockCounts(int points, Map<LeftOut, Long> notFinite, int tooFar, int samples, NoDataHeights noData)
            implements Serializable {}

    private record SurveyedBlock(BlockCounts counts, PointBlock sample) implements Serializable {}

    public static Survey run(Shards<PointBlock> blocks, int cellPoints, CachedShards cache) {
        return run(blocks, cellPoints, 1, cache);
    }

    /** For blocks whose heights are the input's times {@code heightScale}. */
    public static Survey run(Shards<PointBlock> blocks, int cellPoints, double heightScale, CachedShards cache) {
        double rate = (double) SAMPLES / cellPoints;
        Shards<SurveyedBlock> surveyed = cache.add(blocks.map(block -> ofBlock(block, rate, heightScale)));
        List<BlockCounts> all = surveyed.map(SurveyedBlock::counts).collect();
        Map<LeftOut, Long> notFinite = new EnumMap<>(LeftOut.class);
        all.forEach(some -> some.notFinite.forEach((reason, count) -> notFinite.merge(reason, count, Long::sum)));
        long samples = all.stream().mapToLong(BlockCounts::samples).sum();
        return new Survey(
                all.stream().mapToLong(BlockCounts::points).sum(),
                notFinite,
                all.stream().mapToLong(BlockCounts::tooFar).sum(),
                Sample.of(surveyed.map(SurveyedBlock::sample), samples, rate, Sample.MAX_HELD_POINTS),
                all.stream().map(BlockCounts::noData).reduce(NoDataHeights.NONE, NoDataHeights::plus));
    }

    private static SurveyedBlock ofBlock(PointBlock block, double rate, double heightScale) {
        Map<LeftOut, Long> notFinite = new EnumMap<>(LeftOut.class);
        int tooFar = 0;
        for (int point = 0; point < block.size(); point++) {
            if (isUsable(block, point)) {
                continue;
            }
            if (block.isFinite(point)) {
                tooFar++;
            } else {
                notFinite.merge(LeftOut.ofNotFinite(block, point), 1L, Long::sum);
            }
        }
        PointBlock drawn = Sample.draw(block, rate);
        PointBlock sample = drawn.select(IntStream.range(0, drawn.size())
                .filter(point -> isUsable(drawn, point))
                .toArray());
        return new SurveyedBlock(
                new BlockCounts(block.size(), notFinite, tooFar, sample.size(), NoDataHeights.of(block, heightScale)),
                sample);
    }

    public static boolean isUsable(PointBlock block, int point) {
        return Math.abs(block.x(point)) <= MAX_COORDINATE
                && Math.abs(block.y(point)) <= MAX_COORDINATE
                && Math.abs(block.z(point)) <= MAX_COORDINATE;
    }

    /** Points that are too far away count as outliers. */
    public PointCounts counts() {
        return new PointCounts(points, notFinite).plus(Map.of(LeftOut.STRAY, tooFar));
    }

    /** The points that go on to the cells, duplicates included. */
    public long usable() {
        return points - notFinite.values().stream().mapToLong(Long::longValue).sum() - tooFar;
    }
}
