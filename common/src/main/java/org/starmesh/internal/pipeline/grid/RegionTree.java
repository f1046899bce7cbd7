package org.starmesh.internal.pipeline.grid;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.starmesh.internal.flow.Shards;
import org.starmesh.internal.flow.Task;

/**
 * Levels of ever larger regions, each a subtree of the grid. What concerns several cells is settled in the smallest region
 * that has them all, so no task sees more than the borders of a few regions.
 *
 * @param firstCells for each level, the least cell of each region. The last level is one region.
 */
public record RegionTree(List<int[]> firstCells) {
    /** The most cells in a region of the lowest level. Joining them takes far less time than meshing one. */
    private static final int FIRST_REGION_CELLS = 64;

    /** The regions of each level may have this many times as many cells. Fewer would mean more shuffles. */
    private static final int GROWTH_PER_LEVEL = 8;

    public static RegionTree of(Grid grid) {
        List<int[]> firstCells = new ArrayList<>();
        for (long most = FIRST_REGION_CELLS; most < grid.cells(); most *= GROWTH_PER_LEVEL) {
            firstCells.add(grid.subtrees((int) most));
        }
        firstCells.add(new int[] {0});
        return new RegionTree(firstCells);
    }

    public int levels() {
        return firstCells.size();
    }

    public int regions(int level) {
        return firstCells.get(level).length;
    }

    /** Sends the values of the cells, or of the level below, to the regions of a level. Each value names one of its cells. */
    public <T> Shards<Shards.Inbox<T>> handUp(Shards<T> values, Task<T, Integer> cell, int level) {
        int[] firsts = firstCells.get(level);
        return values.send(firsts.length, (value, outbox) -> {
            int found = Arrays.binarySearch(firsts, cell.apply(value));
            outbox.post(found >= 0 ? found : -found - 2, value);
        });
    }
}
