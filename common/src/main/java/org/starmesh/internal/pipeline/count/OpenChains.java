package org.starmesh.internal.pipeline.count;

import it.unimi.dsi.fastutil.longs.Long2LongOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import java.io.Serializable;
import java.util.List;
import org.starmesh.internal.flow.Shards;
import org.starmesh.internal.pipeline.grid.RegionTree;

/**
 * The chains of open edges that leave a region.
 *
 * @param cell one of the region's
 * @param ends pairs of ids, as in {@link CellBoundary}
 * @param loops the loops that chains of several of its cells make
 */
record OpenChains(int cell, long[] ends, long loops) implements Serializable {

    /** How many loops the chains of all cells make. */
    static long loops(Shards<OpenChains> cells, RegionTree tree) {
        Shards<OpenChains> regions = cells;
        for (int level = 0; level < tree.levels(); level++) {
            regions = tree.handUp(regions, OpenChains::cell, level).map(inbox -> join(inbox.messages()));
        }
        return regions.map(OpenChains::loops).collect().get(0);
    }

    private static OpenChains join(List<OpenChains> regions) {
        Long2LongOpenHashMap next = new Long2LongOpenHashMap();
        for (OpenChains region : regions) {
            for (int at = 0; at < region.ends.length; at += 2) {
                next.put(region.ends[at], region.ends[at + 1]);
            }
        }
        long[] starts = next.keySet().toLongArray();
        LongOpenHashSet reached = new LongOpenHashSet(next.values());
        LongArrayList ends = new LongArrayList();
        for (long start : starts) {
            if (!reached.contains(start)) {
                ends.add(start);
                ends.add(follow(start, next));
            }
        }
        long loops = regions.stream().mapToLong(OpenChains::loops).sum();
        for (long start : starts) {
            if (next.containsKey(start)) {
                follow(start, next);
                loops++;
            }
        }
        return new OpenChains(regions.get(0).cell, ends.toLongArray(), loops);
    }

    /** Removes the chains that follow one another from a start, and returns where the last one leads. */
    private static long follow(long start, Long2LongOpenHashMap next) {
        long id = start;
        while (next.containsKey(id)) {
            id = next.remove(id);
        }
        return id;
    }
}
