package org.starmesh.internal.pipeline.grid;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import java.util.List;
import org.starmesh.internal.base.geometry.PointHash;
import org.starmesh.internal.base.points.PointBlock;
import org.starmesh.internal.flow.Shards;
import org.starmesh.internal.flow.Task;

/**
 * The points from which a grid is planned: those with the least hashes. The driver holds a bounded share of them, and cuts
 * space into regions by it. Tasks then cut the regions into cells. The grid depends on the distinct points alone.
 *
 * @param blocks the whole sample, cached; a point may be in several blocks
 * @param held distinct points in the order of the rows
 * @param halvings how often the sample was halved to give those
 * @param limit the most points that are held, and about the most in a region
 */
public record Sample(Shards<PointBlock> blocks, PointBlock held, int halvings, int limit) {
    /** That is 1.5 MB, which takes a fraction of a second to cut. */
    public static final int MAX_HELD_POINTS = 1 << 16;

    /** As the most sample points in a cell, this leaves all space as one. */
    public static final int ONE_CELL = Integer.MAX_VALUE;

    /** Fewer held points would tell little of a region's size. */
    private static final int MIN_HELD_PER_REGION = 32;

    /** Makes a grid whose cells have at most so many of some distinct points. */
    @FunctionalInterface
    public interface Planner extends Task.Pair<PointBlock, Integer, Grid> {}

    /**
     * Fetches the share that the driver holds.
     *
     * @param blocks drawn at the given rate
     * @param size the number of points in them
     */
    public static Sample of(Shards<PointBlock> blocks, long size, double rate, int limit) {
        int halvings = 0;
        while (size >> halvings > limit) {
            halvings++;
        }
        // The size counts duplicates, which must not show. So this finds the fewest halvings that keep to the limit.
        PointBlock held = fetch(blocks, Math.scalb(rate, -halvings));
        while (halvings > 0 && held.size() <= limit) {
            halvings--;
            held = fetch(blocks, Math.scalb(rate, -halvings));
        }
        while (held.size() > limit) {
            halvings++;
            held = draw(held, Math.scalb(rate, -halvings));
        }
        return new Sample(blocks, held, halvings, limit);
    }

    private static PointBlock fetch(Shards<PointBlock> blocks, double rate) {
        return distinct(blocks.map(block -> draw(block, rate)).collect());
    }

    private static PointBlock distinct(List<PointBlock> blocks) {
        return draw(PointBlock.concat(blocks, 0), 1);
    }

    /** The distinct points whose hash is below the rate, without attributes. */
    public static PointBlock draw(PointBlock block, double rate) {
        LongOpenHashSet seen = new LongOpenHashSet();
        IntArrayList drawn = new IntArrayList();
        for (int point = 0; point < block.size(); point++) {
            long hash = PointHash.of(block, point);
            if (PointHash.unit(hash) < rate && seen.add(hash)) {
                drawn.add(point);
            }
        }
        return block.bare().select(drawn.toIntArray());
    }

    /**
     * A grid whose cells have at most so many points of the whole sample.
     *
     * @param inPlan whether only x and y count
     */
    public Grid grid(int most, boolean inPlan, Planner planner) {
        Planner flat = inPlan ? (points, size) -> planner.apply(PlanOrder.flattened(points), size) : planner;
        if (halvings == 0 || most == ONE_CELL) {
            return flat.apply(held, most);
        }
        Grid regions = flat.apply(held, Math.max(MIN_HELD_PER_REGION, limit >> halvings));
        return regions.refined(Delivery.send(blocks, regions, regions::cellsOf, Delivery.needsTwoSteps(regions, held))
                .map(inbox -> flat.apply(distinct(inbox.messages()), most))
                .collect());
    }
}
