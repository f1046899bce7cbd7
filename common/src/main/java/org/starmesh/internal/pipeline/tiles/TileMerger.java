package org.starmesh.internal.pipeline.tiles;

import java.io.Serializable;
import java.util.List;
import java.util.stream.Stream;
import org.starmesh.internal.flow.CachedShards;
import org.starmesh.internal.flow.Shards;
import org.starmesh.internal.kernel.clustering.Cluster;
import org.starmesh.internal.kernel.clustering.ClusterGraph;

/**
 * Merges the clusters of all blocks, with a bounded number in each task. If they are too many for one, it works in rounds.
 * First each <em>region</em>, a run of blocks, merges its own clusters. Then those on the seams between regions go up a
 * tree of tasks, so that a wall becomes one tile however many regions it crosses.
 */
final class TileMerger {
    /** A task of the tree takes the seams of so many below it. */
    private static final int FAN_IN = 4;

    /** With a count, the regions first make this share of the merges. The rest leaves the seams a choice. */
    private static final double FIRST_ROUND_SHARE = 0.9;

    /** Without a count, a round that merges a smaller share of the clusters is the last. */
    private static final double STALLED_SHARE = 0.001;

    /** The clusters in one task, the largest first, and how many merges made them. */
    private record MergedClusters(int shard, List<Cluster> clusters, int merges) implements Serializable {
        static MergedClusters of(Shards.Inbox<Cluster> inbox, double limit, long most) {
            List<Cluster> merged = ClusterGraph.merge(inbox.messages(), limit, most);
            return new MergedClusters(inbox.shard(), merged, inbox.messages().size() - merged.size());
        }

        Stream<Cluster> rising(int most) {
            return clusters.stream().filter(Cluster::isOpen).limit(most);
        }

        Stream<Cluster> staying(int most) {
            return Stream.concat(
                    clusters.stream().filter(cluster -> !cluster.isOpen()),
                    clusters.stream().filter(Cluster::isOpen).skip(most));
        }
    }

    private final CachedShards cache;
    private final int perTask;
    private final int[] regions;
    private final double limit;
    private final long fewest;
    private long total;

    private TileMerger(CachedShards cache, int perTask, int[] regions, double limit, long fewest, long total) {
        this.cache = cache;
        this.perTask = perTask;
        this.regions = regions;
        this.limit = limit;
        this.fewest = fewest;
        this.total = total;
    }

    /**
     * Merges while that costs at most {@code limit} and there are more than {@code fewest}, and numbers the result.
     *
     * @param sizes for each block, at least the number of clusters that begin in it
     * @param perTask about the most clusters in a task; a block's own always fit one
     */
    static TileTable merge(
            Shards<List<Cluster>> clusters,
            List<Integer> sizes,
            double limit,
            long fewest,
            int perTask,
            CachedShards cache) {
        List<Shards<?>> before = cache.all();
        long total = sum(clusters.map(List::size));
        TileMerger merger = new TileMerger(cache, perTask, regions(sizes, perTask), limit, fewest, total);
        Shards<List<Cluster>> merged = merger.run(clusters);
        List<Shards<?>> steps = merger.cachedSince(before);
        TileTable table = TileTable.of(merged, merger.total, perTask, cache);
        steps.forEach(cache::release);
        return table;
    }

    /** The region of each block. */
    private static int[] regions(List<Integer> sizes, int perTask) {
        int[] regions = new int[sizes.size()];
        long filled = sizes.get(0);
        for (int block = 1; block < regions.length; block++) {
            boolean fits = filled + sizes.get(block) <= perTask;
            regions[block] = regions[block - 1] + (fits ? 0 : 1);
            filled = (fits ? filled : 0) + sizes.get(block);
        }
        return regions;
    }

    private Shards<List<Cluster>> run(Shards<List<Cluster>> start) {
        List<Shards<?>> others = cache.all();
        Shards<List<Cluster>> clusters = start;
        for (int round = 0; total > perTask && regionCount() > 1; round++) {
            long before = total;
            List<Shards<?>> outdated = cachedSince(others);
            clusters = round(gather(clusters, regions), round == 0 ? FIRST_ROUND_SHARE : 1);
            outdated.forEach(cache::release);
            if (total <= fewest || (double) (before - total) <= (counted() ? 0 : STALLED_SHARE * (double) before)) {
                return clusters;
            }
        }
        return step(gather(clusters, new int[regions.length]), limit, total - fewest)
                .map(MergedClusters::clusters);
    }

    private Shards<List<Cluster>> round(Shards<Shards.Inbox<Cluster>> own, double share) {
        MergeQuotas quotas = counted()
                ? MergeQuotas.cheapest(own, (long) Math.ceil(share * (double) surplus()))
                : MergeQuotas.upTo(limit, regionCount());
        double most = limit;
        Shards<MergedClusters> active =
                record(own.map(inbox -> MergedClusters.of(inbox, most, quotas.merges()[inbox.shard()])));
        Shards<List<Cluster>> settled = active.map(unused -> List.of());
        int rising = Math.max(1, perTask / FAN_IN);
        for (int below = 1; below < regionCount() && surplus() > 0; below *= FAN_IN) {
            int span = below * FAN_IN;
            settled = settled.zip(active, (some, task) -> plus(some, task.staying(rising)));
            Shards<Shards.Inbox<Cluster>> seams = active.send(regionCount(), (task, outbox) -> task.rising(rising)
                    .forEach(cluster -> outbox.post(task.shard / span * span, cluster)));
            active = step(seams, quotas.cost(), surplus() / ((regionCount() + span - 1) / span));
        }
        return settled.zip(active, (some, task) -> plus(some, task.clusters.stream()));
    }

    private static Shards<Shards.Inbox<Cluster>> gather(Shards<List<Cluster>> clusters, int[] regions) {
        return clusters.send(
                regions[regions.length - 1] + 1,
                (some, outbox) -> some.forEach(cluster -> outbox.post(regions[cluster.block()], cluster.reopened())));
    }

    private Shards<MergedClusters> step(Shards<Shards.Inbox<Cluster>> inboxes, double cost, long merges) {
        return record(inboxes.map(inbox -> MergedClusters.of(inbox, cost, merges)));
    }

    /** Computes and keeps a step, and counts its merges. */
    private Shards<MergedClusters> record(Shards<MergedClusters> step) {
        Shards<MergedClusters> kept = cache.add(step);
        total -= sum(kept.map(MergedClusters::merges));
        return kept;
    }

    private List<Shards<?>> cachedSince(List<Shards<?>> before) {
        return cache.all().stream().filter(shards -> !before.contains(shards)).toList();
    }

    /** How many merges the rounds may still make. They stop at what fits one task, since that sees every choice. */
    private long surplus() {
        return total - (counted() ? Math.max(fewest, perTask) : fewest);
    }

    private boolean counted() {
        return limit == Double.POSITIVE_INFINITY;
    }

    private int regionCount() {
        return regions[regions.length - 1] + 1;
    }

    private static List<Cluster> plus(List<Cluster> some, Stream<Cluster> more) {
        return Stream.concat(some.stream(), more).toList();
    }

    private static long sum(Shards<Integer> counts) {
        return counts.collect().stream().mapToLong(Integer::longValue).sum();
    }
}
