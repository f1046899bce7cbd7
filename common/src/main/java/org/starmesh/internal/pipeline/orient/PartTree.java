package org.starmesh.internal.pipeline.orient;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import org.starmesh.internal.flow.CachedShards;
import org.starmesh.internal.flow.Shards;
import org.starmesh.internal.pipeline.grid.Grid;
import org.starmesh.internal.pipeline.grid.RegionTree;

/**
 * The patches of all cells, joined into parts up the tree of cells.
 *
 * @param levels cached, from the smallest regions to the whole cloud
 * @param outcome for the whole cloud
 */
record PartTree(List<Shards<PartJoiner.JoinedRegion>> levels, int cells, RegionTree tree, TreeOutcome outcome) {
    /** Whether some links contradict the others, and the rule over all parts. */
    record TreeOutcome(boolean twisted, FacingRule rule) implements Serializable {}

    /** Takes the graph of each cell. Only if it {@code mayCut} does a view outweigh an edge. */
    static PartTree of(Shards<PatchGraph> cells, Grid grid, boolean mayCut, CachedShards cache) {
        RegionTree tree = RegionTree.of(grid);
        Shards<Shards.Inbox<PatchGraph>> lowest = tree.handUp(cells, PatchGraph::firstCell, 0);
        PartTree plain = climb(lowest, grid.cells(), tree, View.UNKNOWN, cache);
        View view = mayCut ? plain.outcome.rule.oneSidedView() : View.UNKNOWN;
        if (view == View.UNKNOWN) {
            return plain;
        }
        plain.release(cache);
        return climb(lowest, grid.cells(), tree, view, cache);
    }

    private static PartTree climb(
            Shards<Shards.Inbox<PatchGraph>> lowest, int cells, RegionTree tree, View view, CachedShards cache) {
        List<Shards<PartJoiner.JoinedRegion>> levels = new ArrayList<>();
        for (Shards<Shards.Inbox<PatchGraph>> graphs = lowest; ; ) {
            Shards<PartJoiner.JoinedRegion> level =
                    cache.add(graphs.map(inbox -> PartJoiner.join(inbox.shard(), inbox.messages(), view)));
            levels.add(level);
            if (levels.size() == tree.levels()) {
                TreeOutcome outcome = level.map(top ->
                                new TreeOutcome(top.rest().twisted(), top.rest().rule()))
                        .collect()
                        .get(0);
                return new PartTree(levels, cells, tree, outcome);
            }
            graphs = tree.handUp(level.map(PartJoiner.JoinedRegion::rest), PatchGraph::firstCell, levels.size());
        }
    }

    /** What each cell is told. */
    Shards<PartDecision> decisions() {
        PartDecision nothingLeft = new PartDecision(List.of(), new BitSet(), List.of(), outcome.rule);
        int top = levels.size() - 1;
        Shards<Shards.Inbox<PartDecision>> told =
                levels.get(top).send(below(top), (region, outbox) -> region.handDown(nothingLeft, outbox));
        for (int level = top - 1; level >= 0; level--) {
            told = levels.get(level)
                    .zip(
                            told,
                            (region, inbox) ->
                                    Map.entry(region, inbox.messages().get(0)))
                    .send(below(level), (pair, outbox) -> pair.getKey().handDown(pair.getValue(), outbox));
        }
        return told.map(inbox -> inbox.messages().get(0));
    }

    /** The number of regions or cells on the level below. */
    private int below(int level) {
        return level == 0 ? cells : tree.regions(level - 1);
    }

    void release(CachedShards cache) {
        levels.forEach(cache::release);
    }
}
