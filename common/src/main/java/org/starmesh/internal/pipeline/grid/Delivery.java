package org.starmesh.internal.pipeline.grid;

import java.util.Arrays;
import java.util.BitSet;
import org.starmesh.internal.base.geometry.PointHash;
import org.starmesh.internal.base.points.PointBlock;
import org.starmesh.internal.flow.Shards;
import org.starmesh.internal.flow.Task;

/**
 * Sends points to the cells that hold them. A block of unordered rows has a few points for every cell, so there would be as
 * many messages as cells times blocks. Such points travel in two steps, each of which chooses among the square root of the
 * cells: first to any cell of the right group, then within the group.
 */
public final class Delivery {
    /** In place of a cell, for a point that is not sent. */
    public static final int DROPPED = -1;

    /** With fewer cells, a message has over a thousand points, and costs less than a second step for them. */
    private static final int MIN_CELLS_FOR_TWO_STEPS = 128;

    /** Rows are unordered if so many consecutive points of their sample lie in over half as many cells. */
    private static final int WINDOW_SAMPLES = 64;

    private Delivery() {}

    /** Whether two steps are faster, judged by a sample that is in the order of the rows. */
    public static boolean needsTwoSteps(Grid grid, PointBlock sample) {
        if (grid.cells() < MIN_CELLS_FOR_TWO_STEPS) {
            return false;
        }
        int[] cells = grid.cellsOf(sample);
        BitSet met = new BitSet();
        long meetings = 0;
        for (int from = 0; from < cells.length; from += WINDOW_SAMPLES) {
            Arrays.stream(cells, from, Math.min(from + WINDOW_SAMPLES, cells.length))
                    .forEach(met::set);
            meetings += met.cardinality();
            met.clear();
        }
        return 2 * meetings > cells.length;
    }

    /**
     * An inbox for each cell.
     *
     * @param cellsOf gives {@link Grid#cellsOf}, with {@link #DROPPED} for the points that stay behind
     */
    public static Shards<Shards.Inbox<PointBlock>> send(
            Shards<PointBlock> blocks, Grid grid, Task<PointBlock, int[]> cellsOf, boolean twoSteps) {
        int cells = grid.cells();
        if (!twoSteps) {
            return blocks.send(cells, (block, outbox) -> post(block, cellsOf.apply(block), cells, outbox));
        }
        int groups = (int) Math.sqrt(cells);
        return blocks.<PointBlock>send(cells, (block, outbox) -> {
                    int[] targets = cellsOf.apply(block);
                    for (int point = 0; point < targets.length; point++) {
                        int cell = targets[point];
                        targets[point] = cell == DROPPED ? DROPPED : (int) ((long) cell * groups / cells);
                    }
                    post(block, targets, groups, (group, some) -> outbox.post(relay(some, group, groups, cells), some));
                })
                .send(cells, (inbox, outbox) -> {
                    if (!inbox.messages().isEmpty()) {
                        PointBlock points = PointBlock.concat(
                                inbox.messages(), inbox.messages().get(0).stride());
                        post(points, grid.cellsOf(points), cells, outbox);
                    }
                });
    }

    /** A cell of the group, drawn by a point's hash, so that each passes on about as many points as it will own. */
    private static int relay(PointBlock points, int group, int groups, int cells) {
        long first = ((long) group * cells + groups - 1) / groups;
        long end = ((group + 1L) * cells + groups - 1) / groups;
        return (int) (first + Math.floorMod(PointHash.of(points, points.size() / 2), end - first));
    }

    /** Posts the points of each of so many targets, in their order. */
    private static void post(PointBlock block, int[] targets, int count, Task.Outbox<PointBlock> outbox) {
        int[] sizes = new int[count];
        for (int target : targets) {
            if (target != DROPPED) {
                sizes[target]++;
            }
        }
        int[] none = new int[0];
        int[][] members = new int[count][];
        Arrays.setAll(members, target -> sizes[target] == 0 ? none : new int[sizes[target]]);
        for (int point = targets.length - 1; point >= 0; point--) {
            if (targets[point] != DROPPED) {
                members[targets[point]][--sizes[targets[point]]] = point;
            }
        }
        for (int target = 0; target < count; target++) {
            if (members[target].length > 0) {
                outbox.post(target, block.select(members[target]));
            }
        }
    }
}
