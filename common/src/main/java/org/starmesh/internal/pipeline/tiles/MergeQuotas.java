package org.starmesh.internal.pipeline.tiles;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.starmesh.internal.flow.Shards;
import org.starmesh.internal.kernel.clustering.Cluster;
import org.starmesh.internal.kernel.clustering.ClusterGraph;

/**
 * How far a round merges.
 *
 * @param merges the most that each region makes
 * @param cost the greatest of a merge on a seam
 */
record MergeQuotas(long[] merges, double cost) implements Serializable {
    /** A region reports its costs in so many batches, so its quota is right to under 1%. */
    private static final int BATCHES_PER_REGION = 128;

    /** Merges that follow each other in one region, and the greatest cost up to the last. */
    private record MergeBatch(int region, int merges, double cost) implements Serializable {}

    static MergeQuotas upTo(double cost, int regions) {
        long[] merges = new long[regions];
        Arrays.fill(merges, Integer.MAX_VALUE);
        return new MergeQuotas(merges, cost);
    }

    /** The cheapest merges of all regions. If they have too few, the seams may merge at any cost. */
    static MergeQuotas cheapest(Shards<Shards.Inbox<Cluster>> regions, long wanted) {
        List<List<MergeBatch>> batches =
                regions.map(inbox -> batches(inbox, wanted)).collect();
        long[] merges = new long[batches.size()];
        long left = wanted;
        for (MergeBatch batch : batches.stream()
                .flatMap(List::stream)
                .sorted(Comparator.comparingDouble(MergeBatch::cost))
                .toList()) {
            merges[batch.region] += Math.min(left, batch.merges);
            left -= batch.merges;
            if (left <= 0) {
                return new MergeQuotas(merges, batch.cost);
            }
        }
        return new MergeQuotas(merges, Double.POSITIVE_INFINITY);
    }

    private static List<MergeBatch> batches(Shards.Inbox<Cluster> region, long wanted) {
        double[] costs = ClusterGraph.costs(region.messages(), wanted);
        int size = costs.length / BATCHES_PER_REGION + 1;
        List<MergeBatch> batches = new ArrayList<>();
        for (int from = 0; from < costs.length; from += size) {
            int to = Math.min(costs.length, from + size);
            batches.add(new MergeBatch(region.shard(), to - from, costs[to - 1]));
        }
        return batches;
    }
}
